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
  Reply,
  ReplyContent,
} from './endpoint.js';
import { styleProblems } from './styles.js';

/** An endpoint, checked, and with each of its shorthands written out. */
export interface Operation {
  /** For messages. It has no parameter's value, since that may be a secret. */
  name: string;
  method: string;
  path: string;
  parameters: { [place in Place]?: TypeLike };
  /** With no format, it is JSON unless it holds a file. */
  body?: Partial<Omit<BodyContent, 'type'>> & { type: TypeLike };
  styles: NonNullable<EndpointOptions['styles']>;
  replies: Contents;
  errors: Contents;
  auth: boolean;
}

/** By status, range or `default`. */
export type Contents = Record<string, Content | null>;

export type Content = ReplyContent & { type: TypeLike };

const OPTIONS: OptionTable<EndpointOptions> = { path: {}, query: {}, headers: {}, cookies: {}, body: {}, styles: {}, reply: {}, errors: {}, auth: { check: mustBeBoolean }, noDefaults: { check: mustBeBoolean } }; // prettier-ignore

const BODY_OPTIONS: OptionTable<BodyContent> = {
  format: { check: mustBeOneOf('json', 'form', 'multipart', 'text', 'bytes') },
  type: {},
  mediaType: { check: mustBeString },
  optional: { check: mustBeBoolean },
};

const REPLY_OPTIONS: OptionTable<ReplyContent> = {
  format: { check: mustBeOneOf('json', 'text', 'bytes', 'lines', 'events') },
  type: {},
  mediaType: { check: mustBeString },
  whole: { check: mustBeBoolean },
};

export const PLACEHOLDER = /\{([^{}]*)\}/g;

const operations = new WeakMap<object, Operation>();

export function operationOf(endpoint: Endpoint<unknown>): Operation {
  if (typeof endpoint?.method !== 'string' || typeof endpoint.path !== 'string')
    refuse('The call', ["it needs an endpoint. Write endpoint('GET', '/tasks')"], 'made');
  return cached(operations, endpoint, () => check(endpoint as Endpoint));
}

function check({ method: givenMethod, path, options = {} }: Endpoint): Operation {
  const method = givenMethod.toUpperCase();
  const name = `${method} ${path}`;
  const problems = [...optionProblems(options, OPTIONS), ...styleProblems(options.styles)];
  const { query, headers, cookies, body, reply = null, errors = {} } = options;
  const operation: Operation = {
    name,
    method,
    path,
    parameters: {
      path: parametersType(options.path ?? textFieldsIn(path), 'Path'),
      query: parametersType(query, 'Query'),
      headers: parametersType(headers ?? t.record(t.unknown), 'Headers'),
      cookies: parametersType(cookies, 'Cookies'),
    },
    body: body && bodyOf(body, problems),
    styles: options.styles ?? {},
    replies: contentsOf(isByStatus(reply) ? reply : { '2XX': reply }, problems),
    errors: contentsOf(errors, problems),
    auth: options.auth !== false,
  };
  if (body && /^(?:GET|HEAD)$/.test(method)) problems.push(`fetch sends no body with ${method}`);
  refuse(name, problems, 'called');
  return operation;
}

/** A field is never a string, so an object of fields may have one named `format`. */
const isContent = (given: unknown): given is { format: string } =>
  isOptions(given) && typeof (given as Dict).format === 'string';

const isByStatus = (given: unknown): given is ByStatus => isOptions(given) && !isContent(given);

const textFieldsIn = (path: string) =>
  Object.fromEntries([...path.matchAll(PLACEHOLDER)].map(([, name]) => [name!, PLAIN_VALUE]));

const PLAIN_VALUE = /* @__PURE__ */ t.union(String, Number, BigInt);

/** A type as it is, or a class for some fields. A mapper's `naming` is only for the query and the body. */
function typeOf(described: Described, className: string): TypeLike {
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

function parametersType(described: Described = {}, className: string): TypeLike | undefined {
  const isEmpty = isOptions(described) && Object.keys(described).length === 0;
  return isEmpty ? undefined : typeOf(described, className);
}

const isBinary = (type: TypeLike) => /^(?:file|bytes)$/.test(resolve(type).kind);

function bodyOf(given: Described | BodyContent, problems: string[]): Operation['body'] {
  if (!isContent(given)) {
    const type = typeOf(given, 'Body');
    return { type, format: isBinary(type) ? 'bytes' : undefined };
  }
  const content = given;
  problems.push(...optionProblems(content, BODY_OPTIONS));
  const { type = content.format === 'text' ? String : unknownType } = content;
  return { ...content, type: typeOf(type, 'Body') };
}

function contentsOf(byStatus: ByStatus, problems: string[]): Contents {
  for (const status of Object.keys(byStatus).filter(
    (key) => !/^(?:[1-5](?:\d\d|XX)|default)$/.test(key),
  ))
    problems.push(`${quote(status)} is no status. For a reply that has fields, write a class`);
  return mapValues(byStatus, (reply) => contentOf(reply as Reply, problems)) as Contents;
}

function contentOf(reply: Reply, problems: string[]): Content | null {
  if (reply === null) return null;
  if (!isContent(reply)) return { format: isBinary(reply) ? 'bytes' : 'json', type: reply };
  problems.push(...optionProblems(reply, REPLY_OPTIONS));
  const content = reply;
  return { ...content, type: content.type ?? unknownType };
}
