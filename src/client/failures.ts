import { defaults, type Settings } from '../calls/settings.js';
import {
  formatIssue,
  type Issue,
  issueWith,
  makeIssue,
  MappingError,
  type MessageFunction,
} from '../support/errors.js';
import { clip, messageOf } from '../support/excerpt.js';
import { withoutHint } from '../support/hints.js';
import { isObject } from '../support/objects.js';
import { worded } from '../support/wording.js';
import { ApiError, ReplyError } from './errors.js';
import type { Outgoing } from './redirects.js';
import { redact } from './redact.js';

/** Thrown if reading a reply's body fails. Its `cause` is what the reader threw. */
export class LostConnection extends Error {}

/** Thrown if a stream's text is not in its declared format. */
export class BadText extends MappingError {
  constructor(
    message: string,
    readonly text: string,
  ) {
    super([makeIssue([], 'syntax', message, { reason: 'json' })]);
  }
}

/** The details for a `ReplyError`. */
interface ReplyFacts {
  /** What is wrong, for the heading. */
  problem?: string;
  /** The JSON or the text. */
  body?: unknown;
  /** True if a tolerant client would have accepted the reply. */
  isTolerable?: boolean;
}

const TRY_TOLERANT = 'To take such a reply with warnings, give createClient tolerant: true';

/** Builds the errors of one call. Each names the call, and none holds a credential. */
export class Failures {
  constructor(
    private readonly call: string,
    private readonly request: Pick<Outgoing, 'secrets' | 'signal' | 'untrustedOrigin'>,
    private readonly messages: MessageFunction | undefined,
  ) {}

  /** Builds the error for a failing status. `text` is the start of the reply's body. */
  ofStatus(response: Response, { body, raw }: Pick<ApiError, 'body' | 'raw'>, text: string) {
    const { status, statusText } = response;
    const isPage = /^\s*</.test(text);
    const title = isPage && /<title>([^<]*)/i.exec(text)?.[1]?.trim();
    const detail = isPage
      ? `a page of HTML or XML${title ? `, titled "${title}"` : ''}`
      : text.trim();
    const message = `${this.call} answered ${`${status} ${statusText}`.trim()}${detail && `: ${detail}`}`;
    const { untrustedOrigin } = this.request;
    const hint =
      untrustedOrigin && (status === 401 || status === 403)
        ? `\nTo send it the credentials, give createClient trustedOrigins: ['${untrustedOrigin}']`
        : '';
    const shown = clip(this.redacted(message).replace(/\s+/g, ' '), 300);
    return new ApiError(shown + hint, response, body, raw);
  }

  /** Builds the error for a redirect that cannot be followed. */
  ofRedirect(response: Response, problem: string): ApiError {
    return new ApiError(`${this.call} was redirected, ${problem}`, response, undefined);
  }

  /** Builds the error for an exception from `fetch`. */
  ofTransport(error: unknown): unknown {
    const message = `${this.call} got no reply: ${reasonsOf(error)}`;
    return this.abortReasonOf(error) ?? new Error(this.redacted(message), this.causeIfClean(error));
  }

  /** Wraps an exception from reading a successful reply in a `ReplyError`, unless the call was aborted. */
  ofReply(error: unknown, response: Response, facts: ReplyFacts = {}): unknown {
    if (error instanceof ReplyError && error.response === response) return error;
    if (error instanceof LostConnection)
      return this.abortReasonOf(error.cause) ?? this.ofLostConnection(error.cause, response);
    const { problem = 'a body that does not fit', body, isTolerable } = facts;
    const isOfData = error instanceof MappingError;
    const issues = isOfData
      ? error.issues
      : [makeIssue([], 'coercion', messageOf(error), { reason: 'thrown' })];
    // Drop the hint to coerce: that would also make up values for requests.
    const shown = issues.map((issue) => (isTolerable ? withoutHint(issue) : issue));
    const made = new ReplyError(
      shown.map((issue) => this.withoutSecrets(worded(issue, this.messages))),
      `${this.call} answered ${response.status}, with ${problem}:`,
      { response, body, ...(!isOfData && this.causeIfClean(error)) },
    );
    if (isTolerable) made.message += `\n${TRY_TOLERANT}`;
    return made;
  }

  /** Passes a reply's warning to `onWarning`. The default one also names the call. */
  warn(issue: Issue, onWarning: Settings['onWarning']): void {
    const shown = this.withoutSecrets(issue);
    if (onWarning === defaults.onWarning) console.warn(`${this.call}: ${formatIssue(shown)}`);
    else onWarning(shown);
  }

  /** Copies an issue, with the request's secrets masked in its message. */
  private withoutSecrets(issue: Issue): Issue {
    return issueWith(issue, { message: this.redacted(issue.message) });
  }

  /** Returns the abort's reason if an error comes from one. It is not wrapped, so that its `name` can be tested. */
  abortReasonOf(error: unknown): unknown {
    const { signal } = this.request;
    if (signal?.aborted) return signal.reason ?? error;
    return isObject(error) && /^(?:Abort|Timeout)Error$/.test(String(error.name))
      ? error
      : undefined;
  }

  /** Builds the error for a successful reply whose body was cut off. */
  private ofLostConnection(cause: unknown, response: Response): ReplyError {
    const message = this.redacted(`the body was cut off: ${reasonsOf(cause)}`);
    return new ReplyError(
      [makeIssue([], 'syntax', message, { reason: 'json' })],
      `${this.call} lost its connection during the reply, whose status was ${response.status}:`,
      { response, ...this.causeIfClean(cause) },
    );
  }

  /** Returns `{ cause }`, unless the error shows a secret. */
  private causeIfClean(cause: unknown): ErrorOptions | undefined {
    const within = causesOf(cause).filter(isObject).flatMap(Object.values).map(tryStringify);
    const isClean = [reasonsOf(cause), ...within].every((text) => this.redacted(text) === text);
    return isClean ? { cause } : undefined;
  }

  private redacted(text: string): string {
    return redact(text, this.request.secrets);
  }
}

/** Lists an error and its chain of causes, up to `depth` of them. */
function causesOf(error: unknown, depth = 4): unknown[] {
  const cause = isObject(error) && depth > 0 ? error.cause : undefined;
  return cause === undefined ? [error] : [error, ...causesOf(cause, depth - 1)];
}

/** Joins the messages of an error and of its causes. */
function reasonsOf(error: unknown): string {
  const reasons = causesOf(error).map((each) =>
    isObject(each) ? String(each.message || each.code) : String(each),
  );
  return [...new Set(reasons)].join(': ');
}

/** Serializes a property of an error, to be searched for secrets. Some libraries put the whole request there. */
function tryStringify(value: unknown): string {
  try {
    return JSON.stringify(value) ?? '';
  } catch {
    return '';
  }
}
