import type { Settings } from '../calls/settings.js';
import type { Dict } from '../support/objects.js';
import { contentTypeOf } from './content-type.js';
import {
  type Auth,
  credentialsOf,
  secretsInHeaders,
  type Supplied,
  resolveSupplied,
} from './credentials.js';
import { headerNamed, headersIn, mergeHeaders } from './headers.js';
import type { Operation } from './operation.js';
import { isPortableHeader, type Outgoing, toOtherOrigin } from './redirects.js';
import { acceptHeaderOf } from './reply.js';
import { serializeCall } from './request.js';
import { anySignal } from './timeout.js';
import {
  resolveEndpointBase,
  queryPairsOf,
  buildUrl,
  withoutQueryPairs,
  withQueryPairs,
} from './urls.js';

/** What a client adds to each of its requests. */
export interface Sender {
  base: URL;
  /** The origins that get its credentials. */
  origins: string[];
  auth: Auth;
  headers: Supplied<object> | undefined;
  settings: Settings;
}

/** The next page's location, from a reply's `Link` header. */
export interface PageLink {
  url: URL;
  /** True if the link came from another origin. It then gets no credentials, wherever it leads. */
  isForeign: boolean;
}

/** One call of an endpoint. */
export interface Call {
  operation: Operation;
  given: Dict;
  /** Overrides the URL that `given` would make. */
  link?: PageLink | undefined;
}

/** Validates a call, and builds its request, with its client's headers and credentials. */
export async function buildRequest(
  sender: Sender,
  { operation, given, link }: Call,
  timer: AbortSignal | undefined,
): Promise<Outgoing> {
  const init = given.init as RequestInit | undefined;
  const { settings } = sender;
  const base = resolveEndpointBase(operation, sender.base);
  const isTrusted = sender.origins.includes(base.origin);
  const credentials = await credentialsOf(operation.auth && isTrusted ? sender.auth : {});
  const shared = headersIn(await resolveSupplied(sender.headers));
  const ofClient = [
    ...shared.filter(([name]) => isTrusted || isPortableHeader(name)),
    ...credentials.headers,
  ];
  const ofInit = headersIn(init?.headers);
  const suppliedHeaders = [...ofClient, ...ofInit].map(([name]) => name.toLowerCase());
  const parts = await serializeCall(operation, given, { settings, suppliedHeaders });

  const ofCall = [...parts.headers, ...ofInit];
  const all = [...ofClient, ...ofCall];
  const cookies = [...credentials.cookies, parts.cookies].filter(Boolean);
  const headers = mergeHeaders(operation.name, all, cookies);
  headers.accept ??= acceptHeaderOf(operation);
  const type = contentTypeOf(
    parts.body,
    headerNamed('content-type', ofCall),
    headerNamed('content-type', ofClient),
  );
  if (type) headers['content-type'] = type;
  else delete headers['content-type'];

  const others = all.filter(([name]) => name.toLowerCase() !== 'authorization');
  const request: Outgoing = {
    method: operation.method,
    url: buildUrl(base, parts.path, [parts.query, ...credentials.query]),
    headers,
    body: parts.body?.content,
    signal: anySignal(given.signal as AbortSignal | undefined, init?.signal, timer),
    init,
    untrustedOrigin: isTrusted || !operation.auth ? undefined : base.origin,
    secrets: [...credentials.secrets, ...secretsInHeaders(all), ...parts.secrets],
    hasOwnSecret:
      secretsInHeaders(others).length > 0 ||
      others.some((each) => credentials.headers.includes(each)),
  };
  return link ? pointAtLink(request, link, [...queryPairsOf(base), ...credentials.query]) : request;
}

/** Points a request at a link. `clientPairs` are the client's own query parameters, which may be API keys. */
function pointAtLink(
  request: Outgoing,
  { url, isForeign }: PageLink,
  clientPairs: string[],
): Outgoing {
  return isForeign || url.origin !== request.url.origin
    ? toOtherOrigin(request, withoutQueryPairs(url, clientPairs))
    : { ...request, url: withQueryPairs(url, clientPairs) };
}
