export { badRequest } from './integrations/nest/bad-request.js';
export { EmbodyInterceptor } from './integrations/nest/embody-interceptor.js';
export { EmbodyPipe, type EmbodyPipeOptions } from './integrations/nest/embody-pipe.js';
