export { createDocument, type DocumentOptions } from './integrations/swagger/create-document.js';
