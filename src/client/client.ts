import { defaults, type Settings, settingsOf } from '../calls/settings.js';
import type { MapperOptions } from '../catalog/catalog.js';
import { optionProblems } from '../catalog/check-options.js';
import { mustBeFunction, type OptionTable } from '../catalog/option.js';
import type { Mapper } from '../mapper/mapper.js';
import { refuse } from '../support/errors.js';
import { quote } from '../support/excerpt.js';
import { type Dict, put } from '../support/objects.js';
import type { CallArguments, ReplyOf } from './call-types.js';
import {
  type Auth,
  checkAuth,
  credentialsOf,
  secretsIn,
  type Supplied,
  supplied,
} from './credentials.js';
import type { Endpoint } from './endpoint.js';
import { Failures } from './errors.js';
import { type Header, headerProblem } from './headers.js';
import { operationOf } from './operation.js';
import { exchange, type Fetch } from './redirects.js';
import { acceptedBy, ReplyReader } from './reply.js';
import { requestOf } from './request.js';

/** The options of `createClient`. */
export interface ClientOptions {
  /** What each endpoint's path is put after. In a page it may be relative. */
  baseUrl: string | URL;
  /** Headers for every request, or a function that gives them. A call's own come first. */
  headers?: Supplied<Record<string, string | undefined> | Headers>;
  /** Credentials. They go only to the origin of `baseUrl`, and are in no error. */
  auth?: Auth;
  /** In place of the global `fetch`, as for retries or a cache. */
  fetch?: Fetch;
  /** What reads and writes the data: a `Mapper`, or the options for one. */
  mapper?: Mapper | MapperOptions;
}

/** Calls endpoints. */
export interface Client {
  /** Gives what the reply holds. */
  call<E extends Endpoint<unknown>>(endpoint: E, ...options: CallArguments<E>): Promise<ReplyOf<E>>;
  /** Gives the `Response` too, for its status and its headers. */
  send<E extends Endpoint<unknown>>(
    endpoint: E,
    ...options: CallArguments<E>
  ): Promise<{ data: ReplyOf<E>; response: Response }>;
}

const OPTIONS: OptionTable<ClientOptions> = { baseUrl: {}, headers: {}, auth: {}, fetch: { check: mustBeFunction }, mapper: {} }; // prettier-ignore

/** Makes a client for the API at one URL. */
export function createClient(options: ClientOptions): Client {
  refuse('The client', optionProblems(options, OPTIONS), 'made');
  const { auth = {}, mapper, fetch: ownFetch } = options;
  checkAuth(auth);
  const base = baseOf(options.baseUrl);
  const settings =
    (mapper as { settings?: Settings })?.settings ?? settingsOf(defaults, mapper as MapperOptions);

  async function send(endpoint: Endpoint<unknown>, given: Dict = {}) {
    const operation = operationOf(endpoint);
    const parts = await requestOf(operation, given, settings);
    const credentials = await credentialsOf(operation.auth ? auth : {});
    const cookies = [...credentials.cookies, parts.cookies].filter(Boolean);
    const own = [
      ...headersIn(await supplied(options.headers)),
      ...credentials.headers,
      ...parts.headers,
    ];
    const headers = headerTable(operation.name, own, cookies);
    headers.accept ??= acceptedBy(operation);
    if (parts.body?.mediaType)
      headers['content-type'] = typeAmong(parts.headers) ?? parts.body.mediaType;
    else delete headers['content-type'];

    const signal = given.signal as AbortSignal | undefined;
    const failures = new Failures(
      operation.name,
      [...credentials.secrets, ...secretsIn(own), ...parts.secrets],
      signal,
    );
    const url = urlOf(base, parts.path, [parts.query, ...credentials.query]);
    const request = { method: operation.method, url, headers, body: parts.body?.content, signal };
    const others = own.filter(([name]) => name.toLowerCase() !== 'authorization');
    const hasOwnSecret =
      secretsIn(others).length > 0 || others.some((each) => credentials.headers.includes(each));
    const response = await exchange(ownFetch ?? fetch, request, hasOwnSecret, failures);
    return { data: await new ReplyReader(response, settings, failures).read(operation), response };
  }

  async function call(endpoint: Endpoint<unknown>, given?: Dict) {
    const { data, response } = await send(endpoint, given);
    // A body that nobody reads would hold its connection.
    if (data === undefined) await response.body?.cancel().catch(() => {});
    return data;
  }
  return { call, send } as Client;
}

/** No message shows the URL, which may hold a key. */
function baseOf(baseUrl: string | URL): URL {
  const page = (globalThis as { location?: { href: string } }).location?.href;
  let url: URL | undefined;
  try {
    url = new URL(baseUrl, page);
  } catch {
    // It is refused below.
  }
  if (!url || !/^https?:$/.test(url.protocol))
    refuse(
      'The client',
      ["baseUrl must be an http or https URL, such as 'https://example.com/v1'"],
      'made',
    );
  if (url!.username || url!.password)
    refuse(
      'The client',
      ['baseUrl cannot hold a password. Write auth: { basic: { username, password } }'],
      'made',
    );
  return url!;
}

/** `path` and `query` are escaped. Only the URL's path and query are set, so its origin cannot change. */
function urlOf(base: URL, path: string, query: string[]): URL {
  const [pathname = '', ownQuery] = path.split('?');
  const url = new URL(base);
  const start = base.pathname.replace(/\/$/, '');
  url.pathname = pathname && !pathname.startsWith('/') ? `${start}/${pathname}` : start + pathname;
  url.search = [base.search.slice(1), ownQuery, ...query].filter(Boolean).join('&');
  return url;
}

function headersIn(given: Record<string, string | undefined> | Headers = {}): Header[] {
  const entries = Symbol.iterator in given ? [...given] : Object.entries(given);
  return entries.flatMap(([name, value]): Header[] =>
    value === undefined ? [] : [[name, String(value)]],
  );
}

const typeAmong = (headers: Header[]) =>
  headers.find(([name]) => name.toLowerCase() === 'content-type')?.[1];

/** By lower-case name. A later header takes the place of an earlier one, but cookies add up. */
function headerTable(call: string, headers: Header[], cookies: string[]): Record<string, string> {
  const table: Record<string, string> = {};
  for (const [name, value] of headers) put(table, name.toLowerCase(), value);
  if (cookies.length > 0) table.cookie = [table.cookie ?? [], cookies].flat().join('; ');
  const problems = Object.entries(table).flatMap((header) => {
    const problem = headerProblem(header);
    return problem ? `${quote(header[0])}: ${problem}` : [];
  });
  refuse(call, problems, 'called');
  return table;
}
