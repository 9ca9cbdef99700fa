import type { Body } from './body.js';
import type { Failures } from './failures.js';
import { discardBody } from './reply-bytes.js';
import { resolveLocation } from './urls.js';

/** The part of `fetch`'s signature that a client uses. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

/** A request that is ready for `fetch`. */
export interface Outgoing {
  method: string;
  url: URL;
  /** The headers, by lower-case name. */
  headers: Record<string, string>;
  body: Body['content'] | undefined;
  signal: AbortSignal | undefined;
  /** The call's other options for `fetch`. */
  init: RequestInit | undefined;
  /** The texts that no other origin may get. */
  secrets: string[];
  /** True if a header other than `Authorization` holds a credential. */
  hasOwnSecret: boolean;
  /** The origin of the endpoint's own `baseUrl`, if the client's credentials were withheld from it. */
  untrustedOrigin?: string | undefined;
  /** True once a redirect or a link has led to another origin. It then has no credentials. */
  hasLeftOrigin?: boolean;
}

/** A reply, and the last request of those that led to it. */
export interface Exchange {
  request: Outgoing;
  response: Response;
}

const MAX_REDIRECTS = 20;

const REDIRECTS = [301, 302, 303, 307, 308];

/** The headers that may go to another origin: standard ones that identify nobody. Any other may be a credential. */
const PORTABLE_HEADERS =
  /^(?:accept(?:-.+)?|content-(?:type|encoding|language|range|disposition|digest|md5)|range|if-.+|cache-control|pragma|prefer|last-event-id|idempotency-key|user-agent)$/;

/** True if a header may be sent to another origin. */
export const isPortableHeader = (name: string): boolean =>
  PORTABLE_HEADERS.test(name.toLowerCase());

/** True in a browser. It hides where a redirect leads, so there only `fetch` can follow one. */
const isBrowser = () =>
  'origin' in globalThis && 'isSecureContext' in globalThis && 'location' in globalThis;

/**
 * Sends a request, and follows redirects. `fetch` would do that too, but it takes any header except
 * `Authorization` along to another origin.
 */
export async function sendRequest(
  fetch: Fetch,
  first: Outgoing,
  failures: Failures,
): Promise<Exchange> {
  const { redirect: wanted = 'follow' } = first.init ?? {};
  const isFollowedHere = wanted === 'follow' && (!isBrowser() || first.hasOwnSecret);
  const redirect = isFollowedHere ? 'manual' : wanted;
  let request = first;
  for (let count = 0; ; count++) {
    const { method, url, headers, body, signal, init } = request;
    let response: Response;
    try {
      // Check the signal here, since a custom `fetch` may ignore it.
      if (signal?.aborted) throw new Error('aborted');
      response = await fetch(url.href, { ...init, method, headers, body, signal, redirect });
    } catch (error) {
      throw failures.ofTransport(error);
    }
    const target = isFollowedHere && redirectTargetOf(response, url, failures);
    if (!target) return { request, response };
    if (count === MAX_REDIRECTS)
      throw failures.ofRedirect(response, `more than ${MAX_REDIRECTS} times`);
    request = followRedirect(request, response.status, target);
  }
}

/** Returns the URL that a reply redirects to, if any, and then discards its body. */
function redirectTargetOf(response: Response, url: URL, failures: Failures) {
  if (response.type === 'opaqueredirect')
    throw failures.ofRedirect(
      response,
      'and a browser would take the credentials along. Use the final URL',
    );
  const location = REDIRECTS.includes(response.status) && response.headers.get('location');
  if (!location) return undefined;
  discardBody(response);
  const target = resolveLocation(location, url);
  if (!target) throw failures.ofRedirect(response, 'to a URL that cannot be fetched');
  return target;
}

/** Builds the request that follows a redirect, by the rules of the Fetch standard. */
function followRedirect(request: Outgoing, status: number, url: URL): Outgoing {
  const { method } = request;
  const next =
    url.origin === request.url.origin ? { ...request, url } : toOtherOrigin(request, url);
  const becomesGet = status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST';
  if (!becomesGet) return next;
  const kept = Object.entries(next.headers).filter(([name]) => !name.startsWith('content-'));
  return { ...next, method: 'GET', body: undefined, headers: Object.fromEntries(kept) };
}

/** Points a request at another origin, and strips its credentials. */
export function toOtherOrigin(request: Outgoing, url: URL): Outgoing {
  const kept = Object.entries(request.headers).filter(
    ([name, value]) => isPortableHeader(name) && !request.secrets.includes(value),
  );
  const headers = Object.fromEntries(kept);
  return { ...request, url, headers, hasOwnSecret: false, hasLeftOrigin: true };
}
