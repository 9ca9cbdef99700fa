import { issueWith, MappingError } from '../support/errors.js';
import { clip } from '../support/excerpt.js';
import { define, isObject } from '../support/objects.js';
import { redact } from './redact.js';

/** The server answered with a status that is not 2xx. */
export class ApiError extends Error {
  /** The reply's status. */
  readonly status: number;
  /** Its body has been read. It is not enumerable, since its URL may hold a key. */
  declare readonly response: Response;
  /** An instance if the declared type fits, and otherwise the JSON or the text. It is not enumerable. */
  declare readonly body: unknown;

  constructor(message: string, response: Response, body: unknown) {
    super(message);
    this.status = response.status;
    define(this, 'response', response);
    define(this, 'body', body);
  }
}

// Spelled out, because minifiers rename classes.
ApiError.prototype.name = 'ApiError';

/** Makes the errors of one call. Each names the call, and none holds a credential. */
export class Failures {
  constructor(
    private readonly call: string,
    private readonly secrets: string[],
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** `text` is the start of the reply's body. */
  ofStatus(response: Response, body: unknown, text: string): ApiError {
    const { status, statusText } = response;
    const isPage = /^\s*</.test(text);
    const title = isPage && /<title>([^<]*)/i.exec(text)?.[1]?.trim();
    const detail = isPage
      ? `a page of HTML or XML${title ? `, titled "${title}"` : ''}`
      : text.trim();
    const message = `${this.call} answered ${`${status} ${statusText}`.trim()}${detail && `: ${detail}`}`;
    return new ApiError(clip(this.hidden(message).replace(/\s+/g, ' '), 300), response, body);
  }

  ofRedirect(response: Response, problem: string): ApiError {
    return new ApiError(`${this.call} was redirected, ${problem}`, response, undefined);
  }

  /** For what was thrown while a reply was read. */
  ofReply(error: unknown, { status }: Response): unknown {
    if (!(error instanceof MappingError)) return error;
    const issues = error.issues.map((issue) =>
      issueWith(issue, { message: this.hidden(issue.message) }),
    );
    return new MappingError(
      issues,
      `${this.call} answered ${status}, with a body that does not fit:`,
    );
  }

  /** For what `fetch` or a body's reader threw. An abort stays as it is, so that its `name` can be tested. */
  ofTransport(error: unknown, what: string): unknown {
    if (this.signal?.aborted) return this.signal.reason ?? error;
    if (isObject(error) && /^(?:Abort|Timeout)Error$/.test(String(error.name))) return error;
    const causes = causesOf(error);
    const reasons = causes.map((each) =>
      isObject(each) ? String(each.message || each.code) : String(each),
    );
    const message = `${this.call} ${what}: ${[...new Set(reasons)].join(': ')}`;
    const texts = causes.flatMap((each) => (isObject(each) ? Object.values(each).map(textOf) : []));
    const isClean = [message, ...texts].every((text) => this.hidden(text) === text);
    return new Error(this.hidden(message), isClean ? { cause: error } : undefined);
  }

  private hidden(text: string): string {
    return redact(text, this.secrets);
  }
}

/** An error and what caused it, a few deep. */
function causesOf(error: unknown, depth = 4): unknown[] {
  const cause = isObject(error) && depth > 0 ? error.cause : undefined;
  return cause === undefined ? [error] : [error, ...causesOf(cause, depth - 1)];
}

/** Some libraries put the whole request on their errors. */
function textOf(value: unknown): string {
  try {
    return JSON.stringify(value) ?? '';
  } catch {
    return '';
  }
}
