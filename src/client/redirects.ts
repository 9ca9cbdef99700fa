import type { Body } from './body.js';
import type { Failures } from './errors.js';

/** As much of `fetch` as a client needs. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

export interface Outgoing {
  method: string;
  url: URL;
  /** With lower-case names. */
  headers: Record<string, string>;
  body: Body['content'] | undefined;
  signal: AbortSignal | undefined;
}

const MAX_REDIRECTS = 20;

const REDIRECTS = [301, 302, 303, 307, 308];

/** The headers that say nothing of the caller. */
const isNeutral = (name: string) => name === 'accept' || name === 'content-type';

/** A browser hides where a redirect leads, so there only `fetch` can follow one. */
const isBrowser = () =>
  'origin' in globalThis && 'isSecureContext' in globalThis && 'location' in globalThis;

/**
 * Sends a request, and follows redirects. `fetch` would do that too, but it takes any header except
 * `Authorization` along to another origin. `hasOwnSecret`: some other header holds a credential.
 */
export async function exchange(
  fetch: Fetch,
  first: Outgoing,
  hasOwnSecret: boolean,
  failures: Failures,
): Promise<Response> {
  const redirect = isBrowser() && !hasOwnSecret ? 'follow' : 'manual';
  let request = first;
  for (let count = 0; ; count++) {
    const { url, ...init } = request;
    let response: Response;
    try {
      response = await fetch(url.href, { ...init, redirect });
    } catch (error) {
      throw failures.ofTransport(error, 'got no reply');
    }
    if (response.type === 'opaqueredirect')
      throw failures.ofRedirect(
        response,
        'and a browser would take the credentials along. Use the final URL',
      );
    const location = REDIRECTS.includes(response.status) && response.headers.get('location');
    if (!location) return response;
    await response.body?.cancel().catch(() => {});
    if (count === MAX_REDIRECTS)
      throw failures.ofRedirect(response, `more than ${MAX_REDIRECTS} times`);
    const target = targetOf(location, url);
    if (!target) throw failures.ofRedirect(response, 'to a URL that cannot be fetched');
    request = redirected(request, response.status, target);
  }
}

function targetOf(location: string, base: URL): URL | undefined {
  try {
    const url = new URL(location, base);
    return /^https?:$/.test(url.protocol) && !url.username && !url.password ? url : undefined;
  } catch {
    return undefined;
  }
}

/** The next request, by the rules of the Fetch standard. */
function redirected(request: Outgoing, status: number, url: URL): Outgoing {
  const { method } = request;
  const becomesGet = status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST';
  const isSameOrigin = url.origin === request.url.origin;
  const kept = Object.entries(request.headers).filter(
    ([name]) => (isSameOrigin || isNeutral(name)) && !(becomesGet && name.startsWith('content-')),
  );
  const next = { ...request, url, headers: Object.fromEntries(kept) };
  return becomesGet ? { ...next, method: 'GET', body: undefined } : next;
}
