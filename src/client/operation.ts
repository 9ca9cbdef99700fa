import { optionProblems } from '../catalog/check-options.js';
import { mustBeBoolean, mustBeOneOf, mustBeString, type OptionTable } from '../catalog/option.js';
import { Attr, isOptions } from '../decorators/decorators.js';
import { cached } from '../support/cache.js';
import { refuse } from '../support/errors.js';
import { quote } from '../support/excerpt.js';
import { type Dict, mapValues } from '../support/objects.js';
import type { TypeLike } from '../types/public.js';
import { resolve, unknownType } from '../types/resolve.js';
import * as t from '../types/t.js';
import type {
  BodyContent,
  ByStatus,
  Described,
  Endpoint,
  EndpointOptions,
  Place,
  QueryContent,
  Reply,
  ReplyContent,
} from './endpoint.js';
import { styleProblems } from './styles.js';

/** A validated endpoint, with its shorthands expanded. */
export interface Operation {
  /** The method and the path's template, for messages. It has no values, which may be secret. */
  name: string;
  method: string;
  path: string;
  /** Overrides the client's. */
  baseUrl: string | undefined;
  parameters: { [place in Place]?: TypeLike };
  /** The whole query as one value, in place of its parameters. */
  queryContent: Operation['body'];
  /** The request's body. With no format, it is JSON unless it holds a file. */
  body?: Partial<Omit<BodyContent, 'type'>> & { type: TypeLike };
  styles: NonNullable<EndpointOptions['styles']>;
  replies: Contents;
  errors: Contents;
  auth: boolean;
}

/** Replies by status, range or `default`. */
export type Contents = Record<string, Content | null>;

export type Content = ReplyContent & { type: TypeLike };

const OPTIONS: OptionTable<EndpointOptions> = { baseUrl: { check: mustBeString }, path: {}, query: {}, headers: {}, cookies: {}, body: {}, styles: {}, reply: {}, errors: {}, auth: { check: mustBeBoolean }, noDefaults: { check: mustBeBoolean } }; // prettier-ignore

const BODY_OPTIONS: OptionTable<BodyContent> = {
  format: { check: mustBeOneOf('json', 'form', 'multipart', 'text', 'bytes', 'lines', 'sequence') },
  type: {},
  mediaType: { check: mustBeString },
  optional: { check: mustBeBoolean },
};

const QUERY_OPTIONS: OptionTable<QueryContent> = {
  format: { check: mustBeOneOf('json', 'form', 'text') },
  type: {},
  optional: { check: mustBeBoolean },
};

const REPLY_OPTIONS: OptionTable<ReplyContent> = {
  format: { check: mustBeOneOf('json', 'text', 'bytes', 'lines', 'sequence', 'events') },
  type: {},
  mediaType: { check: mustBeString },
  whole: { check: mustBeBoolean },
};

export const PLACEHOLDER = /\{([^{}]*)\}/g;

/** The type of the headers of an endpoint that describes none. */
export const ANY_HEADERS = /* @__PURE__ */ t.record(t.unknown);

const operations = new WeakMap<object, Operation>();

/** Returns an endpoint's operation, which is validated once and cached. */
export function operationOf(endpoint: Endpoint<unknown>): Operation {
  if (typeof endpoint?.method !== 'string' || typeof endpoint.path !== 'string')
    refuse('The call', ["it needs an endpoint. Write endpoint('GET', '/tasks')"], 'made');
  return cached(operations, endpoint, () => resolveEndpoint(endpoint as Endpoint));
}

/** Validates an endpoint, and expands its shorthands. */
function resolveEndpoint({ method: givenMethod, path, options = {} }: Endpoint): Operation {
  const method = givenMethod.toUpperCase();
  const name = `${method} ${path}`;
  const problems = [...optionProblems(options, OPTIONS), ...styleProblems(options.styles)];
  const { query, headers, cookies, body, reply = null, errors = {} } = options;
  const operation: Operation = {
    name,
    method,
    path,
    baseUrl: options.baseUrl,
    parameters: {
      path: parametersType(options.path ?? textFieldsIn(path), 'Path'),
      query: isContent(query) ? undefined : parametersType(query, 'Query'),
      headers: parametersType(headers ?? ANY_HEADERS, 'Headers'),
      cookies: parametersType(cookies, 'Cookies'),
    },
    queryContent: isContent(query) ? resolveContent(query, QUERY_OPTIONS, problems) : undefined,
    body: body && resolveBody(body, problems),
    styles: options.styles ?? {},
    replies: resolveReplies(isByStatus(reply) ? reply : { '2XX': reply }, problems),
    errors: resolveReplies(errors, problems),
    auth: options.auth !== false,
  };
  if (body && /^(?:GET|HEAD)$/.test(method)) problems.push(`fetch sends no body with ${method}`);
  refuse(name, problems, 'called');
  return operation;
}

/** True for `{ format: '…' }`. An object of fields may have one named `format`, but that is never a string. */
const isContent = (given: unknown): given is { format: string } =>
  isOptions(given) && typeof (given as Dict).format === 'string';

const isByStatus = (given: unknown): given is ByStatus => isOptions(given) && !isContent(given);

/** Makes the fields of a path that has no description: one for each name in braces. */
const textFieldsIn = (path: string) =>
  Object.fromEntries([...path.matchAll(PLACEHOLDER)].map(([, name]) => [name!, PLAIN_VALUE]));

const PLAIN_VALUE = /* @__PURE__ */ t.union(String, Number, BigInt);

/** Returns a type as it is, or defines a class for a table of fields. Only a query and a body follow `naming`. */
function describedType(described: Described, className: string): TypeLike {
  if (!isOptions(described)) return described;
  const target = Object.defineProperty(class {}, 'name', { value: className });
  const keepsNames = className !== 'Query' && className !== 'Body';
  for (const [key, field] of Object.entries(described)) {
    const { type, ...options } = (isOptions(field) ? field : { type: field as unknown }) as Dict;
    const isNamed = keepsNames && !options.flatten && !options.rest;
    const declare = Attr as unknown as (...args: unknown[]) => (owner: object, key: string) => void;
    declare(type, isNamed ? { name: key, ...options } : options)(target.prototype, key);
  }
  return target;
}

/** Returns the type for the parameters in one place. Undefined if there are none. */
function parametersType(described: Described = {}, className: string): TypeLike | undefined {
  const isEmpty = isOptions(described) && Object.keys(described).length === 0;
  return isEmpty ? undefined : describedType(described, className);
}

const isBinaryType = (type: TypeLike) => /^(?:file|bytes)$/.test(resolve(type).kind);

/** Expands an endpoint's `body` to a format and a type. */
function resolveBody(given: Described | BodyContent, problems: string[]): Operation['body'] {
  if (isContent(given)) return resolveContent(given, BODY_OPTIONS, problems);
  const type = describedType(given, 'Body');
  return { type, format: isBinaryType(type) ? 'bytes' : undefined };
}

/** Checks a body or a whole query that names its format, and gives it the type that a call passes. */
function resolveContent(content: BodyContent, table: OptionTable, problems: string[]) {
  problems.push(...optionProblems(content, table));
  const { format, type: given = format === 'text' ? String : unknownType } = content;
  const type = describedType(given, 'Body');
  return { ...content, type: format === 'lines' || format === 'sequence' ? t.array(type) : type };
}

/** Checks the statuses of `reply` or `errors`, and expands the entry for each. */
function resolveReplies(byStatus: ByStatus, problems: string[]): Contents {
  for (const status of Object.keys(byStatus).filter(
    (key) => !/^(?:[1-5](?:\d\d|XX)|default)$/.test(key),
  ))
    problems.push(`${quote(status)} is no status. For a reply that has fields, write a class`);
  return mapValues(byStatus, (reply) => resolveReply(reply as Reply, problems)) as Contents;
}

/** Expands one reply to a format and a type. Null stands for no body. */
function resolveReply(reply: Reply, problems: string[]): Content | null {
  if (reply === null) return null;
  if (!isContent(reply)) return { format: isBinaryType(reply) ? 'bytes' : 'json', type: reply };
  problems.push(...optionProblems(reply, REPLY_OPTIONS));
  const content = reply;
  return { ...content, type: content.type ?? unknownType };
}
