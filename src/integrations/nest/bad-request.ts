import { BadRequestException } from '@nestjs/common';
import { MappingError } from '../../index.js';

/**
 * The 400 for a `MappingError`, as `EmbodyPipe` sends it; any other error as it is. For a handler
 * that maps the client's data itself, as with `Mapper.patch`.
 */
export function badRequest(error: unknown): unknown {
  if (!(error instanceof MappingError)) return error;
  // Causes stay on the server.
  const issues = error.issues.map(({ path, code, message }) => ({ path, code, message }));
  const body = {
    statusCode: 400,
    error: 'Bad Request',
    message: error.message.split('\n'),
    issues,
  };
  return new BadRequestException(body, { cause: error });
}
