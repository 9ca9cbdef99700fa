import type { FieldKey } from '../support/field-key.js';
import type { Infer, TypeLike } from '../types/public.js';
import type { Endpoint } from './endpoint.js';

// The types of a call's options and of its result, derived from an endpoint's options.

type Flat<T> = { [K in keyof T]: T[K] } & {};

/** The objects that are passed as they are, and not property by property. */
type Whole = Date | Blob | Uint8Array | URL | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;

type IsSame<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** The keys of the `readonly` properties. `generate` marks those that only the server sets in this way. */
type ReadonlyKey<T> = {
  [K in keyof T]-?: IsSame<Pick<T, K>, Readonly<Pick<T, K>>> extends true ? K : never;
}[keyof T];

/** An object with all the required properties of `T`, except the `readonly` ones. */
type GivenWhole<T> = { [K in keyof T as Exclude<K, ReadonlyKey<T>>]: Given<T[K], true> } & {
  [K in ReadonlyKey<T>]?: Given<T[K], true>;
};

/** What a call may pass for `T`: plain objects may replace instances. Unless `IsComplete`, their properties are optional. */
type Given<T, IsComplete> =
  unknown extends T ? unknown
  : T extends bigint ? T | number
  : T extends string | number | boolean | null | undefined | Whole ? T
  : T extends readonly unknown[] ? { readonly [I in keyof T]: Given<T[I], IsComplete> }
  : string extends keyof T ? { [K in keyof T]: Given<T[K], IsComplete> }
  : IsComplete extends true ? GivenWhole<T>
  : T | { [K in FieldKey<T>]?: Given<T[K], IsComplete> }; // prettier-ignore

type GivenField<F, IsComplete> =
  F extends TypeLike ? Given<Infer<F>, IsComplete>
  : F extends { type: infer S } ? Given<Infer<S>, IsComplete> | (F extends { nullable: true } ? null : never)
  : never; // prettier-ignore

type MayLack = { optional: true } | { default: unknown } | { replyOnly: true };

/** The keys of the fields that a call may omit. `Sent` has the lower-case names of the client's headers. */
type OptionalKey<D, Sent> = {
  [K in keyof D]: D[K] extends MayLack ? K
    : Lowercase<D[K] extends { type: unknown; name: infer Name extends string } ? Name : K & string> extends Sent ? K
    : never;
}[keyof D]; // prettier-ignore

type GivenFor<D, IsComplete = false, Sent = never> = D extends TypeLike
  ? Given<Infer<D>, IsComplete>
  : Flat<
      {
        -readonly [K in keyof D as Exclude<K, OptionalKey<D, Sent>>]: GivenField<D[K], IsComplete>;
      } & {
        -readonly [K in keyof D as Extract<K, OptionalKey<D, Sent>>]?:
          GivenField<D[K], IsComplete> | undefined;
      }
    >;

type KeysOfHeaders<H> =
  H extends () => infer Given ? KeysOfHeaders<Awaited<Given>>
  : H extends null | undefined ? never
  : H extends Headers ? string
  : Lowercase<keyof H & string>; // prettier-ignore

type HeaderOfKey<Key> =
  Key extends readonly (infer Each)[] ? HeaderOfKey<Each>
  : Key extends { header: infer Name extends string } ? Lowercase<Name>
  : never; // prettier-ignore

/** The lower-case names of the headers that a client's `headers` and `auth` give. */
export type HeaderNamesIn<Shared, Credentials> =
  | KeysOfHeaders<Shared>
  | (Credentials extends { apiKey: infer Key } ? HeaderOfKey<Key> : never)
  | (Credentials extends { bearer: unknown } | { basic: unknown } ? 'authorization' : never);

/** An option of a call. It is optional if `T` has no required property. */
type Option<Name extends string, T> =
  Record<never, never> extends T ? { [K in Name]?: T } : { [K in Name]: T };

type OptionFor<O, Name extends string, Otherwise = unknown, Sent = never> = O extends {
  [K in Name]: infer D;
}
  ? Option<Name, GivenFor<D, false, Sent>>
  : Otherwise;

type NamesIn<Path> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Name | NamesIn<Rest>
  : never;

type UndescribedPath<Path> = [NamesIn<Path>] extends [never]
  ? unknown
  : { path: Record<NamesIn<Path>, string | number | bigint> };

type GivenBody<B, IsComplete> =
  B extends { format: 'bytes' } ? Blob | Uint8Array
  : B extends { format: 'lines' | 'sequence' } ? readonly (B extends { type: infer D } ? GivenFor<D, IsComplete> : unknown)[]
  : B extends { format: string; type: infer D } ? GivenFor<D, IsComplete>
  : B extends { format: 'text' } ? string
  : B extends { format: string } ? unknown
  : GivenFor<B, IsComplete>; // prettier-ignore

type BodyOption<O> = O extends { body: infer B }
  ? (B extends { format: string; optional: true } ? true : false) extends true
    ? { body?: GivenBody<B, O extends { noDefaults: true } ? true : false> }
    : { body: GivenBody<B, O extends { noDefaults: true } ? true : false> }
  : unknown;

type QueryOption<O> = O extends { query: infer Q extends { format: string } }
  ? Q extends { optional: true }
    ? { query?: GivenBody<Q, false> }
    : { query: GivenBody<Q, false> }
  : OptionFor<O, 'query'>;

/** The `body` option. A PATCH may have `changes` instead: a merge patch from `changes` or `diff`. */
type BodyOrChanges<O, Method> = Method extends 'PATCH' | 'patch'
  ? | (BodyOption<O> & { changes?: undefined })
    | { changes: Record<string, unknown>; body?: undefined }
  : BodyOption<O>;

interface FetchOptions {
  /** Aborts the call, or the reading of its stream. */
  signal?: AbortSignal | undefined;
  /** The time limit in milliseconds. It overrides the client's `timeout`. */
  timeout?: number | undefined;
  /** Options for `fetch`. Its `headers` are added to the request's. */
  init?: Omit<RequestInit, 'method' | 'body'> | undefined;
}

interface AnyHeaders {
  /** More headers for this call. */
  headers?: Record<string, string | undefined>;
}

/** The options of a call of an endpoint. `Sent` names the headers that its client adds. */
export type CallOptions<E, Sent extends string = never> =
  E extends Endpoint<infer O, infer Path, infer Method>
    ? FetchOptions &
        OptionFor<O, 'path', UndescribedPath<Path>> &
        QueryOption<O> &
        OptionFor<O, 'headers', AnyHeaders, Sent> &
        OptionFor<O, 'cookies'> &
        BodyOrChanges<O, Method>
    : never;

/** The arguments of `call` after the endpoint. The options are optional if none is required. */
export type CallArguments<E, Sent extends string = never> =
  Record<never, never> extends CallOptions<E, Sent>
    ? [options?: CallOptions<E, Sent>]
    : [options: CallOptions<E, Sent>];

/** Returns the options of the next page's call, or undefined after the last page. */
type NextPage<E, Options> = (page: {
  data: ReplyOf<E>;
  response: Response;
}) => Options | undefined | Promise<Options | undefined>;

/** The arguments of `pages` after the endpoint. */
export type PageArguments<E, Sent extends string> =
  Record<never, never> extends CallOptions<E, Sent>
    ? [options?: CallOptions<E, Sent>, next?: NextPage<E, CallOptions<E, Sent>>]
    : [options: CallOptions<E, Sent>, next?: NextPage<E, CallOptions<E, Sent>>];

type TypeIn<R> = R extends { type: infer S } ? Infer<S> : unknown;

type Read<R> =
  R extends null | undefined ? undefined
  : R extends TypeLike ? Infer<R>
  : R extends { format: 'text' } ? string
  : R extends { format: 'bytes' } ? (TypeIn<R> extends File | Uint8Array ? TypeIn<R> : Blob)
  : R extends { format: 'lines' | 'sequence' | 'events' } ? AsyncGenerator<TypeIn<R>, void, undefined>
  : R extends { format: 'json' } ? TypeIn<R>
  : { [Status in keyof R]: Read<R[Status]> }[keyof R]; // prettier-ignore

/** The result of a call of an endpoint. */
export type ReplyOf<E> = E extends { options: { reply: infer R } } ? Read<R> : undefined;
