import { defaults, type Settings, settingsOf } from '../calls/settings.js';
import type { MapperOptions } from '../catalog/catalog.js';
import { optionProblems } from '../catalog/check-options.js';
import { mustBeBoolean, mustBeFunction, type OptionTable } from '../catalog/option.js';
import type { Mapper } from '../mapper/mapper.js';
import { refuse } from '../support/errors.js';
import type { Dict } from '../support/objects.js';
import type { CallArguments, HeaderNamesIn, PageArguments, ReplyOf } from './call-types.js';
import { type Auth, checkAuth, type Supplied } from './credentials.js';
import type { Endpoint } from './endpoint.js';
import { Failures } from './failures.js';
import { operationOf } from './operation.js';
import { buildRequest, type Call } from './outgoing.js';
import { type Answered, type NextArguments, pagesByArguments, pagesByLink } from './pages.js';
import { type Fetch, sendRequest } from './redirects.js';
import { checkReplyType, ReplyReader, settingsForReplies } from './reply.js';
import { discardBody } from './reply-bytes.js';
import { mustBeTimeout, withTimeout } from './timeout.js';
import { parseBaseUrl, parseTrustedOrigins } from './urls.js';

/** The options of `createClient`. */
export interface ClientOptions {
  /** The URL that each endpoint's path is appended to. In a browser it may be relative. */
  baseUrl: string | URL;
  /** Headers for every request, or a function that returns them. A call's own override them. */
  headers?: Supplied<Record<string, string | undefined> | Headers>;
  /** Credentials. They go only to the origin of `baseUrl` and to `trustedOrigins`, and are in no error. */
  auth?: Auth;
  /** Other origins that get the credentials and the headers, where an endpoint's own `baseUrl` names one. */
  trustedOrigins?: readonly (string | URL)[];
  /** Replaces the global `fetch`, for example to add retries or a cache. */
  fetch?: Fetch;
  /** The `Mapper` that reads and writes the data, or the options for one. */
  mapper?: Mapper | MapperOptions;
  /** Accepts a reply that is wrong only by nulls, missing keys or broken rules, and passes each fault to the mapper's `onWarning`. */
  tolerant?: boolean;
  /** The time limit for a call, in milliseconds. A stream is timed until its headers. */
  timeout?: number;
}

/** Calls endpoints. `Sent` names the headers that it adds to each request, which no call need give. */
export interface Client<Sent extends string = never> {
  /** Sends a request, and returns the reply's data. */
  call<E extends Endpoint<unknown>>(
    endpoint: E,
    ...options: CallArguments<E, Sent>
  ): Promise<ReplyOf<E>>;
  /** Sends a request, and returns the data and the `Response`, for its status and its headers. */
  send<E extends Endpoint<unknown>>(
    endpoint: E,
    ...options: CallArguments<E, Sent>
  ): Promise<{ data: ReplyOf<E>; response: Response }>;
  /** Yields the data of each page. `next` returns the next call's options. Without it, `Link: rel="next"` is followed. */
  pages<E extends Endpoint<unknown>>(
    endpoint: E,
    ...options: PageArguments<E, Sent>
  ): AsyncGenerator<ReplyOf<E>, void, undefined>;
}

const OPTIONS: OptionTable<ClientOptions> = {
  baseUrl: {},
  headers: {},
  auth: {},
  trustedOrigins: {},
  fetch: { check: mustBeFunction },
  mapper: {},
  tolerant: { check: mustBeBoolean },
  timeout: { check: mustBeTimeout },
};

/** Creates a client for the API at one URL. Calls may omit the headers that it is given. */
export function createClient<
  Shared extends ClientOptions['headers'] = undefined,
  const Credentials extends Auth = Record<never, never>,
>(
  options: Omit<ClientOptions, 'headers' | 'auth'> & {
    /** Headers for every request, or a function that returns them. A call's own override them. */
    headers?: Shared;
    /** Credentials. They go only to the origin of `baseUrl` and to `trustedOrigins`, and are in no error. */
    auth?: Credentials;
  },
): Client<HeaderNamesIn<Shared, Credentials>>;
/** Creates a client for the API at one URL. */
export function createClient(options: ClientOptions): Client;
export function createClient(options: ClientOptions): Client {
  refuse('The client', optionProblems(options, OPTIONS), 'made');
  const { auth = {}, headers, mapper, tolerant = false, timeout, fetch: ownFetch } = options;
  checkAuth(auth);
  const settings =
    (mapper as { settings?: Settings })?.settings ?? settingsOf(defaults, mapper as MapperOptions);
  const base = parseBaseUrl(options.baseUrl);
  const origins = [base.origin, ...parseTrustedOrigins(options.trustedOrigins)];
  const sender = { base, origins, auth, headers, settings };
  const replySettings = settingsForReplies(settings, tolerant);

  /** Checks a call, sends its request and reads its reply, within the timeout. */
  function performCall(call: Call): Promise<Answered> {
    const { operation, given } = call;
    const limit = (given.timeout as number | undefined) ?? timeout;
    return withTimeout(operation.name, limit, async (timer) => {
      checkReplyType(operation, replySettings);
      const first = await buildRequest(sender, call, timer);
      const failures = new Failures(operation.name, first, settings.messages);
      const last = await sendRequest(ownFetch ?? fetch, first, failures);
      const reader = new ReplyReader(last, { settings: replySettings, tolerant, failures });
      const data = await reader.read(operation);
      return { ...last, data, failures };
    });
  }

  /** Performs a call, and discards an unread body. It is for callers that get no `Response`. */
  async function performAndRelease(call: Call): Promise<Answered> {
    const answered = await performCall(call);
    if (answered.data === undefined) discardBody(answered.response);
    return answered;
  }

  const callOf = (endpoint: Endpoint<unknown>, given: Dict = {}): Call => ({
    operation: operationOf(endpoint),
    given,
  });

  return {
    async call(endpoint: Endpoint<unknown>, given?: Dict) {
      return (await performAndRelease(callOf(endpoint, given))).data;
    },
    async send(endpoint: Endpoint<unknown>, given?: Dict) {
      const { data, response } = await performCall(callOf(endpoint, given));
      return { data, response };
    },
    pages(endpoint: Endpoint<unknown>, given?: Dict, next?: NextArguments) {
      const first = callOf(endpoint, given);
      // `next` gets the `Response`, and may read a body that the endpoint does not describe.
      return next
        ? pagesByArguments(performCall, first, next)
        : pagesByLink(performAndRelease, first);
    },
  } as Client;
}
