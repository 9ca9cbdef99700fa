import type { FieldOptions } from '../catalog/catalog.js';
import type { TypeLike } from '../types/public.js';
import type { Style } from './styles.js';

/** Fields by their property names. Each is a type, or a type with a field's options. */
export type Fields = Record<string, TypeLike | (FieldOptions & { type: TypeLike })>;

/** A class or another type, or the fields of an object. */
export type Described = TypeLike | Fields;

/** A request's body, where its type alone does not say enough. */
export interface BodyContent {
  /** The encoding. `'form'` is URL-encoded, `'lines'` is JSON Lines, and `'sequence'` is RFC 7464's JSON sequence. */
  format: 'json' | 'form' | 'multipart' | 'text' | 'bytes' | 'lines' | 'sequence';
  /** The type of the body, or of each item of lines or of a sequence. Text and bytes need none. */
  type?: Described;
  /** The `Content-Type`, if it is not the format's usual one. Of a list such as `'image/png, image/jpeg'`, the one that fits is sent. */
  mediaType?: string;
  /** If true, a call may omit the body. */
  optional?: boolean;
}

/** A query string that is one value, as OpenAPI's `in: querystring` has it. */
export interface QueryContent {
  /** The encoding. JSON and text are percent-encoded as a whole. */
  format: 'json' | 'form' | 'text';
  /** The type of the value. Text needs none. */
  type?: Described;
  /** If true, a call may omit the query. */
  optional?: boolean;
}

/** A reply's body, where its type alone does not say enough. */
export interface ReplyContent {
  /** The encoding. `'lines'` is JSON Lines, `'sequence'` is RFC 7464's JSON sequence, and `'events'` is server-sent events. `'bytes'` gives a `Blob`, unless `type` is `File` or `Uint8Array`. */
  format: 'json' | 'text' | 'bytes' | 'lines' | 'sequence' | 'events';
  /** The type of the body, of each item, or of each event's data. */
  type?: TypeLike;
  /** The `Accept` header, if it is not the format's usual one. */
  mediaType?: string;
  /** If true, `type` describes a whole event, `{ event, id, data }`, and not its data alone. */
  whole?: boolean;
}

/** The description of a reply's body. Null means that it has none. */
export type Reply = TypeLike | ReplyContent | null;

/** Replies by status, by a range such as `'4XX'`, or `default`. */
export type ByStatus = { [status in number | `${number}XX` | 'default']?: Reply };

/** Where a parameter goes. */
export type Place = 'path' | 'query' | 'headers' | 'cookies';

/** The parameters, the body and the replies of an endpoint. */
export interface EndpointOptions {
  /** Overrides the client's `baseUrl`, and may be relative to it. Another origin gets credentials only if it is among the client's `trustedOrigins`. */
  baseUrl?: string;
  /** The path's parameters. Without this, each takes a string or a number. */
  path?: Described;
  /** The query's parameters, or the one value that is the whole query. */
  query?: Described | QueryContent;
  /** The headers that a call gives. Without this, it may give any. */
  headers?: Described;
  /** The cookies that a call gives. A browser sends only its own. */
  cookies?: Described;
  /** The request's body. It is sent as JSON, unless it is a `Blob` or a `Uint8Array`, or holds a file. */
  body?: Described | BodyContent;
  /** How parameters and the fields of a form are written, by their names in the request. */
  styles?: { [place in Place | 'body']?: Record<string, Style> };
  /** The type of a 2xx reply, or one for each status that is no error. Without this, a call returns undefined. */
  reply?: Reply | ByStatus;
  /** The type of an `ApiError`'s `body`, by status. */
  errors?: ByStatus;
  /** If false, the client's credentials are not sent. */
  auth?: boolean;
  /** If true, the compiler demands each required property of the body. Use it where the classes have no defaults. */
  noDefaults?: boolean;
}

/** One operation of an API. It is a plain value, which any client can call. */
export interface Endpoint<
  Options = EndpointOptions,
  Path extends string = string,
  Method extends string = string,
> {
  /** The HTTP method, such as `'GET'`. */
  readonly method: Method;
  /** The path after the client's `baseUrl`, with each parameter's name in braces. */
  readonly path: Path;
  /** The options, as they were given. */
  readonly options: Options;
}

/** Describes an operation. Its types are checked on its first call, so they may be defined later. */
export function endpoint<
  Method extends string,
  Path extends string,
  const Options extends EndpointOptions = Record<never, never>,
>(method: Method, path: Path, options: Options = {} as Options): Endpoint<Options, Path, Method> {
  return { method, path, options };
}
