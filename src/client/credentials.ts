import { optionProblems } from '../catalog/check-options.js';
import { refuse } from '../support/errors.js';
import type { Header } from './headers.js';
import { percentEncoded } from './styles.js';

/** A value, or a function that returns it for each call. The function may return none. */
export type Supplied<T> = T | (() => T | null | undefined | Promise<T | null | undefined>);

/** An API key, and the name of the one place where it goes. */
export interface ApiKey {
  /** The key. */
  value: Supplied<string> | undefined;
  /** The name of its header. */
  header?: string;
  /** The name of its query parameter. */
  query?: string;
  /** The name of its cookie. */
  cookie?: string;
}

interface User {
  /** The user's name. It cannot hold a colon. */
  username: string;
  /** The password. It may be empty, where a service takes its key as the username. */
  password: string;
}

/** The credentials that a client sends. */
export interface Auth {
  /** A token, for `Authorization: Bearer`. */
  bearer?: Supplied<string> | undefined;
  /** A user, for `Authorization: Basic`. */
  basic?: Supplied<User> | undefined;
  /** One key, or several that are all sent. */
  apiKey?: ApiKey | readonly ApiKey[] | undefined;
}

/** The headers, query pairs and cookies that carry credentials. Pairs are escaped, as `a=1`. */
export interface Credentials {
  headers: Header[];
  query: string[];
  cookies: string[];
  /** The texts that no error may hold. */
  secrets: string[];
}

/** Returns a value, or the result of calling it if it is a function. */
export const resolveSupplied = async <T>(given: Supplied<T> | undefined): Promise<T | undefined> =>
  (typeof given === 'function' ? await (given as () => Promise<T>)() : given) ?? undefined;

const apiKeysOf = ({ apiKey = [] }: Auth) => [apiKey].flat();

/** Throws if a client's `auth` option is malformed. */
export function checkAuth(auth: Auth): void {
  const problems = optionProblems(auth, { bearer: {}, basic: {}, apiKey: {} });
  if (auth.bearer && auth.basic) problems.push('bearer and basic are the same header. Keep one');
  if (
    apiKeysOf(auth).some(
      ({ header, query, cookie }) => [header, query, cookie].filter(Boolean).length !== 1,
    )
  )
    problems.push("an API key goes in one place. Write apiKey: { header: 'X-API-Key', value }");
  refuse('The client', problems, 'made');
}

/** Gets the current credentials, and encodes them for a request. */
export async function credentialsOf(auth: Auth): Promise<Credentials> {
  const credentials: Credentials = { headers: [], query: [], cookies: [], secrets: [] };
  const { headers, query, cookies, secrets } = credentials;
  const [token, user] = [await resolveSupplied(auth.bearer), await resolveSupplied(auth.basic)];
  if (token) {
    headers.push(['authorization', `Bearer ${token}`]);
    secrets.push(token);
  }
  if (user) {
    if (user.username.includes(':')) refuse('The call', ['a username cannot hold a colon'], 'made');
    const encoded = base64Of(`${user.username}:${user.password}`);
    headers.push(['authorization', `Basic ${encoded}`]);
    // Some services take their key as the username.
    secrets.push(encoded, user.password || user.username);
  }
  for (const key of apiKeysOf(auth)) {
    const value = await resolveSupplied(key.value);
    if (!value) continue;
    secrets.push(value);
    if (key.header) headers.push([key.header, value]);
    else if (key.query) query.push(`${percentEncoded(key.query)}=${percentEncoded(value)}`);
    else cookies.push(`${key.cookie}=${/[\s",;\\]/.test(value) ? percentEncoded(value) : value}`);
  }
  return credentials;
}

const base64Of = (text: string) => btoa(String.fromCharCode(...new TextEncoder().encode(text)));

/** True if a header's name suggests a credential. Some keys only name a request or its data. */
const namesCredential = (name: string) =>
  /auth(?!or(?!i[sz]))|cookie|key|password|secret|token/i.test(
    name.replace(/(?:idempoten\w{1,3}|cache|partition|routing|surrogate)[-_]?(?:key|token)/i, ''),
  );

/** Returns the values of the headers that look like credentials, without a scheme such as `Bearer`. */
export const secretsInHeaders = (headers: Header[]): string[] =>
  headers.flatMap(([name, value]) => (namesCredential(name) ? value.split(' ').at(-1)! : []));
