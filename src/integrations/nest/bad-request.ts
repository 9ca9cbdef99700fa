import { BadRequestException, HttpException } from '@nestjs/common';
import { type Issue, MappingError } from '../../index.js';
import { forClient, isBrokenRule } from '../../internal.js';

/** The issue whose cause should answer the request: the program chose that reply, or has failed. */
export const decisiveIssue = (issues: Issue[]) =>
  issues.find((issue) => issue.cause instanceof HttpException || isBrokenRule(issue));

/**
 * The 400 for a `MappingError`, as `EmbodyPipe` sends it; any other error as it is. For a handler
 * that maps the client's data itself, as with `Mapper.patch`. If a rule threw, or any of your
 * functions threw an `HttpException`, it gives what was thrown.
 */
export function badRequest(error: unknown): unknown {
  if (!(error instanceof MappingError)) return error;
  const decisive = decisiveIssue(error.issues);
  if (decisive) return decisive.cause;
  // Causes stay on the server.
  const issues = error.issues
    .map(forClient)
    .map(({ path, code, message }) => ({ path, code, message }));
  const body = {
    statusCode: 400,
    error: 'Bad Request',
    message: new MappingError(issues).message.split('\n'),
    issues,
  };
  return new BadRequestException(body, { cause: error });
}
