/**
 * Pipes and interceptors for NestJS.
 * @module embody/nest
 */
export { badRequest } from './integrations/nest/bad-request.js';
export { ClassSerializerInterceptor } from './integrations/nest/class-serializer-interceptor.js';
export { EmbodyInterceptor } from './integrations/nest/embody-interceptor.js';
export { EmbodyPipe, type EmbodyPipeOptions } from './integrations/nest/embody-pipe.js';
export { ParseArrayPipe } from './integrations/nest/parse-array-pipe.js';
export { ValidationPipe } from './integrations/nest/validation-pipe.js';
