import type { FieldOptions } from '../catalog/catalog.js';
import type { TypeLike } from '../types/public.js';
import type { Style } from './styles.js';

/** Fields by their property names. Each is a type, or a type with a field's options. */
export type Fields = Record<string, TypeLike | (FieldOptions & { type: TypeLike })>;

/** A class or another type, or the fields of an object. */
export type Described = TypeLike | Fields;

/** A request's body, where its type alone does not say enough. */
export interface BodyContent {
  /** How it is written. `'form'` is URL-encoded. */
  format: 'json' | 'form' | 'multipart' | 'text' | 'bytes';
  /** What it holds. Text and bytes need none. */
  type?: Described;
  /** The `Content-Type`, if it is not the format's usual one. */
  mediaType?: string;
  /** A call may give no body. */
  optional?: boolean;
}

/** A reply's body, where its type alone does not say enough. */
export interface ReplyContent {
  /** How it is read. `'lines'` is JSON Lines, and `'events'` is server-sent events. `'bytes'` gives a `Blob`. */
  format: 'json' | 'text' | 'bytes' | 'lines' | 'events';
  /** What it holds, or what each line or each event's data holds. */
  type?: TypeLike;
  /** For `Accept`, if it is not the format's usual one. */
  mediaType?: string;
  /** For events: `type` describes `{ event, id, data }`, and not the data alone. */
  whole?: boolean;
}

/** Null stands for a reply with no body. */
export type Reply = TypeLike | ReplyContent | null;

/** By status, by a range such as `'4XX'`, or `default`. */
export type ByStatus = { [status in number | `${number}XX` | 'default']?: Reply };

/** Where a parameter goes. */
export type Place = 'path' | 'query' | 'headers' | 'cookies';

/** What an endpoint takes and gives. */
export interface EndpointOptions {
  /** The path's parameters. Without this, each takes a string or a number. */
  path?: Described;
  /** The query's parameters. */
  query?: Described;
  /** The headers that a call gives. Without this, it may give any. */
  headers?: Described;
  /** The cookies that a call gives. A browser sends only its own. */
  cookies?: Described;
  /** It is JSON, unless it is a `Blob` or a `Uint8Array`, or holds a file. */
  body?: Described | BodyContent;
  /** How parameters and the fields of a form are written, by their names in the request. */
  styles?: { [place in Place | 'body']?: Record<string, Style> };
  /** What a 2xx reply holds, or what each such status holds. Without this, a call gives nothing. */
  reply?: Reply | ByStatus;
  /** What the `body` of an `ApiError` is read as. */
  errors?: ByStatus;
  /** With false, the client's credentials are not sent. */
  auth?: boolean;
  /** For the compiler: the body's classes have no defaults, so a call must give each property that is not optional. */
  noDefaults?: boolean;
}

/** One operation of an API. It is a plain value, which any client can call. */
export interface Endpoint<
  Options = EndpointOptions,
  Path extends string = string,
  Method extends string = string,
> {
  /** Such as `'GET'`. */
  readonly method: Method;
  /** From the client's `baseUrl`, with each parameter's name in braces. */
  readonly path: Path;
  /** As they were given. */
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
