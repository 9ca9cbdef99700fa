import { type Issue, MappingError } from '../support/errors.js';
import { define } from '../support/objects.js';

/** Thrown if the server answers with a status that is not 2xx, and that the endpoint's `reply` does not list. */
export class ApiError extends Error {
  /** The reply's status. */
  readonly status: number;
  /** The `Response`, whose body has been read. It is not enumerable, since its URL may hold a key. */
  declare readonly response: Response;
  /** The reply's body: an instance if the declared type fits, and otherwise the JSON or the text. It is not enumerable. */
  declare readonly body: unknown;
  /** The JSON or the text as the server sent it, with the keys that the declared type lacks. It is not enumerable. */
  declare readonly raw: unknown;

  constructor(message: string, response: Response, body: unknown, raw = body) {
    super(message);
    this.status = response.status;
    define(this, 'response', response);
    define(this, 'body', body);
    define(this, 'raw', raw);
  }
}

/** Thrown if a successful reply does not fit, or is cut off. The server has carried out the request. */
export class ReplyError extends MappingError {
  /** The reply's status. */
  readonly status: number;
  /** The `Response`, whose body has been read. It is not enumerable, since its URL may hold a key. */
  declare readonly response: Response;
  /** The JSON or the text: of the body, or of a stream's bad item. It is not enumerable. */
  declare readonly body: unknown;

  constructor(
    issues: Issue[],
    heading: string,
    reply: { response: Response; body?: unknown; cause?: unknown },
  ) {
    super(issues, heading);
    this.status = reply.response.status;
    define(this, 'response', reply.response);
    define(this, 'body', reply.body);
    if ('cause' in reply) define(this, 'cause', reply.cause);
  }
}

// The names are set by hand, because minifiers rename classes.
ApiError.prototype.name = 'ApiError';
ReplyError.prototype.name = 'ReplyError';
