import type { FieldKey } from '../support/field-key.js';
import type { Infer, TypeLike } from '../types/public.js';
import type { Endpoint } from './endpoint.js';

// What the compiler works out from an endpoint's options.

type Flat<T> = { [K in keyof T]: T[K] } & {};

type Whole = Date | Blob | Uint8Array | URL | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;

/** A value of `T`, in which a plain object may stand for an instance. Unless `IsComplete`, that may lack any property. */
type Given<T, IsComplete> =
  unknown extends T ? unknown
  : T extends bigint ? T | number
  : T extends string | number | boolean | null | undefined | Whole ? T
  : T extends readonly unknown[] ? { readonly [I in keyof T]: Given<T[I], IsComplete> }
  : string extends keyof T ? { [K in keyof T]: Given<T[K], IsComplete> }
  : IsComplete extends true ? { [K in keyof T]: Given<T[K], IsComplete> }
  : T | { [K in FieldKey<T>]?: Given<T[K], IsComplete> }; // prettier-ignore

type GivenField<F, IsComplete> =
  F extends TypeLike ? Given<Infer<F>, IsComplete>
  : F extends { type: infer S } ? Given<Infer<S>, IsComplete> | (F extends { nullable: true } ? null : never)
  : never; // prettier-ignore

type MayLack = { optional: true } | { default: unknown };

type GivenFor<D, IsComplete = false> = D extends TypeLike
  ? Given<Infer<D>, IsComplete>
  : Flat<
      {
        -readonly [K in keyof D as D[K] extends MayLack ? never : K]: GivenField<D[K], IsComplete>;
      } & {
        -readonly [K in keyof D as D[K] extends MayLack ? K : never]?:
          GivenField<D[K], IsComplete> | undefined;
      }
    >;

/** An option that may be left out if an empty object would do for it. */
type Option<Name extends string, T> =
  Record<never, never> extends T ? { [K in Name]?: T } : { [K in Name]: T };

type OptionFor<O, Name extends string, Otherwise = unknown> = O extends { [K in Name]: infer D }
  ? Option<Name, GivenFor<D>>
  : Otherwise;

type NamesIn<Path> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Name | NamesIn<Rest>
  : never;

type UndescribedPath<Path> = [NamesIn<Path>] extends [never]
  ? unknown
  : { path: Record<NamesIn<Path>, string | number | bigint> };

type GivenBody<B, IsComplete> =
  B extends { format: 'bytes' } ? Blob | Uint8Array
  : B extends { format: string; type: infer D } ? GivenFor<D, IsComplete>
  : B extends { format: 'text' } ? string
  : B extends { format: string } ? unknown
  : GivenFor<B, IsComplete>; // prettier-ignore

type BodyOption<O> = O extends { body: infer B }
  ? (B extends { format: string; optional: true } ? true : false) extends true
    ? { body?: GivenBody<B, O extends { noDefaults: true } ? true : false> }
    : { body: GivenBody<B, O extends { noDefaults: true } ? true : false> }
  : unknown;

/** A PATCH may have, in place of a body, the merge patch that `changes` or `diff` gave. */
type BodyOrChanges<O, Method> = Method extends 'PATCH' | 'patch'
  ? | (BodyOption<O> & { changes?: undefined })
    | { changes: Record<string, unknown>; body?: undefined }
  : BodyOption<O>;

interface Abortable {
  /** Aborts the call, or the reading of its stream. */
  signal?: AbortSignal | undefined;
}

interface AnyHeaders {
  /** More headers for this call. */
  headers?: Record<string, string | undefined>;
}

/** What a call of an endpoint is given. */
export type CallOptions<E> =
  E extends Endpoint<infer O, infer Path, infer Method>
    ? Abortable &
        OptionFor<O, 'path', UndescribedPath<Path>> &
        OptionFor<O, 'query'> &
        OptionFor<O, 'headers', AnyHeaders> &
        OptionFor<O, 'cookies'> &
        BodyOrChanges<O, Method>
    : never;

/** The options may be left out if none is required. */
export type CallArguments<E> =
  Record<never, never> extends CallOptions<E>
    ? [options?: CallOptions<E>]
    : [options: CallOptions<E>];

type TypeIn<R> = R extends { type: infer S } ? Infer<S> : unknown;

type Read<R> =
  R extends null | undefined ? undefined
  : R extends TypeLike ? Infer<R>
  : R extends { format: 'text' } ? string
  : R extends { format: 'bytes' } ? Blob
  : R extends { format: 'lines' | 'events' } ? AsyncGenerator<TypeIn<R>, void, undefined>
  : R extends { format: 'json' } ? TypeIn<R>
  : { [Status in keyof R]: Read<R[Status]> }[keyof R]; // prettier-ignore

/** What a call of an endpoint gives. */
export type ReplyOf<E> = E extends { options: { reply: infer R } } ? Read<R> : undefined;
