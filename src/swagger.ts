/**
 * OpenAPI documents for NestJS.
 * @module embody/swagger
 */
export { createDocument, type DocumentOptions } from './integrations/swagger/create-document.js';
