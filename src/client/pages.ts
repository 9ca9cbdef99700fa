import { mappingError } from '../support/errors.js';
import type { Dict } from '../support/objects.js';
import { parseHeaderList } from './header-values.js';
import type { Call, PageLink } from './outgoing.js';
import type { Exchange } from './redirects.js';
import type { Failures } from './failures.js';
import { resolveLocation } from './urls.js';

/** A completed call: its last request, its response and its data. */
export interface Answered extends Exchange {
  data: unknown;
  failures: Failures;
}

export type Perform = (call: Call) => Promise<Answered>;

export type NextArguments = (page: { data: unknown; response: Response }) => unknown;

/** Yields each page's data, for as long as `next` returns the options of another call. */
export async function* pagesByArguments(perform: Perform, first: Call, next: NextArguments) {
  // These options carry over to every page, so `next` need not repeat them.
  const { signal, timeout, init } = first.given;
  for (let call = first; ;) {
    const { data, response } = await perform(call);
    yield data;
    const given = (await next({ data, response })) as Dict | undefined;
    if (!given) return;
    call = { ...first, given: { signal, timeout, init, ...given } };
  }
}

/** Yields each page's data, following the replies' `Link: rel="next"`. */
export async function* pagesByLink(perform: Perform, first: Call) {
  const visited = new Set<string>();
  let link: PageLink | undefined;
  do {
    const answered = await perform({ ...first, link });
    visited.add((link ?? answered.request).url.href);
    yield answered.data;
    link = nextLinkOf(answered, visited);
  } while (link);
}

/** Finds a reply's link to the next page. It throws if that cannot be fetched, or has been visited. */
function nextLinkOf({ request, response, failures }: Answered, visited: Set<string>) {
  const next = parseHeaderList(response.headers.get('link') ?? '').find(({ parameters }) =>
    /(?:^|\s)next(?:\s|$)/i.test(parameters.get('rel') ?? ''),
  );
  if (!next) return undefined;
  // In a browser, `fetch` may have followed a redirect by itself.
  const here = response.redirected ? new URL(response.url) : request.url;
  const url = resolveLocation(next.value.replace(/^<|>$/g, ''), here);
  if (url && !visited.has(url.href))
    return { url, isForeign: !!request.hasLeftOrigin || here.origin !== request.url.origin };
  const problem = url ? 'leads to a page that has been read' : 'cannot be fetched';
  const error = mappingError('constraint', `it ${problem}`, { reason: 'not_sendable' });
  throw failures.ofReply(error, response, { problem: 'a bad link to the next page' });
}
