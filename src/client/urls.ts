import { refuse } from '../support/errors.js';
import { isArray } from '../support/objects.js';
import type { Operation } from './operation.js';

/** Parses an HTTP or HTTPS URL. Undefined for any other text. */
function parseHttpUrl(text: string | URL, base: string | URL | undefined): URL | undefined {
  try {
    const url = new URL(text, base);
    return /^https?:$/.test(url.protocol) ? url : undefined;
  } catch {
    return undefined;
  }
}

const hasUserInfo = ({ username, password }: URL) => !!(username || password);

/** Parses and checks a client's `baseUrl`. No message shows it, since it may hold a key. */
export function parseBaseUrl(baseUrl: string | URL): URL {
  const url = parseHttpUrl(baseUrl, (globalThis as { location?: { href: string } }).location?.href);
  const problem = !url
    ? "baseUrl must be an http or https URL, such as 'https://example.com/v1'"
    : hasUserInfo(url) &&
      'baseUrl cannot hold a password. Write auth: { basic: { username, password } }';
  refuse('The client', problem ? [problem] : [], 'made');
  return url!;
}

/** Parses and checks a client's `trustedOrigins`. */
export function parseTrustedOrigins(given: readonly (string | URL)[] = []): string[] {
  const urls = isArray(given) ? given.map((each) => parseHttpUrl(each, undefined)) : [undefined];
  if (urls.includes(undefined))
    refuse('The client', ["trustedOrigins must be a list such as ['https://example.com']"], 'made');
  return urls.map((url) => url!.origin);
}

/** Resolves an endpoint's own `baseUrl` against its client's. */
export function resolveEndpointBase({ name, baseUrl }: Operation, base: URL): URL {
  if (baseUrl === undefined) return base;
  const url = /[{}]/.test(baseUrl) ? undefined : resolveLocation(baseUrl, base);
  if (!url)
    refuse(
      name,
      ['its baseUrl must be an http or https URL, with no password and no variable'],
      'called',
    );
  return url!;
}

/** Resolves the location of a redirect or a link. Undefined if `fetch` cannot go there. */
export function resolveLocation(location: string, base: string | URL): URL | undefined {
  const url = parseHttpUrl(location, base);
  return url && !hasUserInfo(url) ? url : undefined;
}

/** Builds a request's URL from an escaped `path` and `query`. Only those are set, so the origin cannot change. */
export function buildUrl(base: URL, path: string, query: string[]): URL {
  const [pathname = '', ownQuery] = path.split('?');
  const url = new URL(base);
  const start = base.pathname.replace(/\/$/, '');
  url.pathname = pathname && !pathname.startsWith('/') ? `${start}/${pathname}` : start + pathname;
  url.search = [base.search.slice(1), ownQuery, ...query].filter(Boolean).join('&');
  return url;
}

/** Splits a URL's query into its escaped `name=value` pairs. */
export const queryPairsOf = ({ search }: URL): string[] =>
  search.slice(1).split('&').filter(Boolean);

const decodePair = (pair: string) => [...new URLSearchParams(pair)][0] ?? [];

/** Copies a URL, and adds each of these escaped pairs whose name it lacks. */
export function withQueryPairs(url: URL, pairs: string[]): URL {
  const lacking = pairs.filter((pair) => !url.searchParams.has(decodePair(pair)[0]!));
  return Object.assign(new URL(url), { search: [...queryPairsOf(url), ...lacking].join('&') });
}

/** Copies a URL without these pairs, however it escapes them. */
export function withoutQueryPairs(url: URL, pairs: string[]): URL {
  const unwanted = new Set(pairs.map((pair) => decodePair(pair).join('=')));
  const kept = queryPairsOf(url).filter((pair) => !unwanted.has(decodePair(pair).join('=')));
  return Object.assign(new URL(url), { search: kept.join('&') });
}
