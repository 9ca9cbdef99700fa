import type { MapperOptions } from '../catalog/catalog.js';
import type { AnyClass } from '../support/objects.js';
import type { Infer } from '../types/public.js';
import type { Deflated } from './deflate.js';
import type { IfExact, PartFor } from './exact-entries.js';
import type {
  AllOptions,
  ChangingInput,
  ChangingOutput,
  NamingIn,
  Unless,
} from './exact-options.js';
import type { Props } from './inflate.js';

// The types in the signatures of `toJSON`, `create`, `patch` and `clone`. `Given` is the type of a
// call's options, `Self` is what it is called on, and `Sent` is the type of its properties or its patch.

/** Never, but `T` is inferred from `Shape`. An argument of type `X | Inferred<T>` is checked as an `X`. */
type Inferred<T, Shape = T> = T extends never ? Shape : never;

/** Options of type `Known`, from which `Given` is inferred. */
export type Options<Known, Given> = IfExact<Known | Inferred<Given>, Known>;

type OutputNaming<All> = Unless<All, ChangingOutput, NamingIn<All>>;

type JSONOfValue<T, Naming> =
  T extends readonly (infer E)[] ? JSONOfValue<E, Naming>[]
  : T extends object ? PartFor<T, Naming, 'json', Deflated<T>>
  : Deflated<T>; // prettier-ignore

/**
 * What `toJSON` gives under the option `type`, with a file from `embody types`. It is unknown for all
 * but a class or a list of one, since other types may have the same values and other JSON.
 */
export type JSONOfType<S, Naming = undefined> =
  S extends readonly [infer E] ? (unknown extends JSONOfType<E, Naming> ? unknown : JSONOfType<E, Naming>[])
  : S extends AnyClass ? PartFor<Infer<S>, Naming, 'json', unknown>
  : unknown; // prettier-ignore

/** Properties are the same under any naming. A record, as `toProps` gives, has no keys to check. */
type PropsOf<T, Sent, All> =
  | PartFor<T, Unless<All, ChangingInput, unknown>, 'props', Props<T>>
  | (string extends keyof Sent ? Sent : never);

/** The properties may be left out if none is required. */
type ArgumentsWith<P> = Record<never, never> extends P
  ? [props?: P, options?: MapperOptions]
  : [props: P, options?: MapperOptions]; // prettier-ignore

/**
 * Any value fits this but an object literal, whose keys must be in another member of the same union,
 * with the types that they have there.
 */
interface NotALiteral {
  valueOf(): unknown;
}

/** Unknown for an argument that may be null, as a request's unread body may. */
type Unchecked<Sent> = Sent extends NotALiteral ? { type: NotALiteral } : { type: unknown };

/**
 * The calls' types for a value of type `T`. Each is read by index, since the compiler then lets a
 * generic type, such as `this`, stand for its constraint.
 */
type Calls<T, All, Sent = unknown> = T extends unknown
  ? {
      toJSON: JSONOfValue<T, OutputNaming<All>>;
      create: ArgumentsWith<PropsOf<T, Sent, All>>;
      clone: Partial<PropsOf<T, Sent, All>>;
      patch:
        | PartFor<T, Unless<All, ChangingInput, NamingIn<All>>, 'patch', unknown>
        | Unchecked<Sent>['type'];
    }
  : never;

/** What `toJSON` gives for a value of type `T`. It is exact with a file from `embody types`. */
export type JSONOf<T, Given = unknown, Self = unknown> = IfExact<
  Calls<T, AllOptions<Given, Self>>['toJSON'],
  Deflated<T>
>;

/** What `toJSON` gives under options of type `Given`, which name a `type`. */
export type JSONUnder<Given, Self = unknown> = IfExact<
  Given extends { type: infer S } ? JSONOfType<S, OutputNaming<AllOptions<Given, Self>>> : unknown,
  unknown
>;

/** What `create` takes after the class. */
export type CreateArguments<T, Sent, Given, Self = unknown> = IfExact<
  | Calls<T, AllOptions<Given, Self>, Sent>['create']
  | Inferred<Given, [props: unknown, options: Given]>
  | Inferred<Sent, [props: Sent, options?: unknown]>,
  [props?: Props<NoInfer<T>>, options?: MapperOptions]
>;

/** What `patch` takes. */
export type Patch<T, Sent, Given, Self = unknown> = IfExact<
  Calls<T, AllOptions<Given, Self>, Sent>['patch'] | Inferred<Sent>,
  unknown
>;

/** The changes that `clone` takes: any of the properties that `create` takes. */
export type Changes<T, Sent, Given, Self = unknown> = IfExact<
  Calls<T, AllOptions<Given, Self>, Sent>['clone'] | Inferred<Sent>,
  Props<NoInfer<T>>
>;
