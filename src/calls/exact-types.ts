import type { MapperOptions } from '../catalog/catalog.js';
import type { Class } from '../support/objects.js';
import type { Infer } from '../types/public.js';
import type { Deflated } from './deflate.js';
import type { IfExact, PartFor } from './exact-entries.js';
import type { Props } from './inflate.js';

// The types in the signatures of `toJSON`, `create` and `patch`. `Given` is the type of a call's
// options, `Self` is what it is called on, and `Sent` is the type of a patch.

/** Never, but `T` is inferred from `Shape`. An argument of type `X | Inferred<T>` is checked as an `X`. */
type Inferred<T, Shape = T> = T extends never ? Shape : never;

/** A call's options, from which `Given` is inferred. */
export type Options<Known, Given> = IfExact<Known | Inferred<Given>, Known>;

/** The options under which a call writes, or takes, other keys or values than the file says. */
type ChangesOutput = 'omitNull' | 'omitDefaults' | 'cycles' | 'storage';
type ChangesInput = 'coerce' | 'ignoreCase' | 'storage';

/** Holds true if one of these options may be on. */
type MayHave<Given, Key> = Key extends keyof Given
  ? Given[Key] extends false | undefined ? never : true
  : never; // prettier-ignore

/** Never for a naming that may be one of several. */
type SingleNaming<Naming, All = Naming> = Naming extends unknown
  ? [All] extends [Naming] ? Naming : never
  : never; // prettier-ignore

/**
 * The naming whose types fit a call: unknown for any, and never for none. The compiler cannot see the
 * options of a `new Mapper`, so that is taken to have the naming that the file was written for.
 */
type NamingOf<Given, Self, Changes> =
  true extends MayHave<Given, Changes> ? never
  : true extends MayHave<Given, 'naming'> ? SingleNaming<Given['naming' & keyof Given]>
  : Self extends { toJSON: unknown; prototype?: undefined } ? unknown
  : undefined; // prettier-ignore

type JSONOfValue<T, Naming> =
  T extends readonly (infer E)[] ? JSONOfValue<E, Naming>[]
  : T extends object ? PartFor<T, Naming, 'json', Deflated<T>>
  : Deflated<T>; // prettier-ignore

/** Only a class, or a list of one, tells its JSON. Other types may have the same values, and other JSON. */
type JSONOfType<S, Naming> =
  S extends Class ? PartFor<Infer<S>, Naming, 'json', unknown>
  : S extends readonly [infer E] ? (unknown extends JSONOfType<E, Naming> ? unknown : JSONOfType<E, Naming>[])
  : unknown; // prettier-ignore

/** Properties are the same under any naming. */
type PropsOf<T, Given> = PartFor<
  T,
  true extends MayHave<Given, ChangesInput> ? never : unknown,
  'props',
  Props<T>
>;

/** The properties may be left out if none is required. */
type ArgumentsWith<P> = Record<never, never> extends P
  ? [props?: P, options?: MapperOptions]
  : [props: P, options?: MapperOptions]; // prettier-ignore

/**
 * Any value fits this but an object literal, whose keys must be in another member of the same union,
 * with the types that they have there.
 */
interface NoLiteral {
  valueOf(): unknown;
}

/** Unknown for an argument that may be null, as a request's unread body may. */
type Unchecked<Sent> = Sent extends NoLiteral ? { type: NoLiteral } : { type: unknown };

/**
 * The calls' types for a value of type `T`. Each is read by index, since the compiler then lets a
 * generic type, such as `this`, stand for its constraint.
 */
type Calls<T, Given, Self = unknown, Sent = unknown> = T extends unknown
  ? {
      toJSON: JSONOfValue<T, NamingOf<Given, Self, ChangesOutput>>;
      create: ArgumentsWith<PropsOf<T, Given>>;
      patch:
        PartFor<T, NamingOf<Given, Self, ChangesInput>, 'patch', unknown> | Unchecked<Sent>['type'];
    }
  : never;

/** What `toJSON` gives for a value of type `T`. */
export type Written<T, Given, Self = unknown> = IfExact<
  Calls<T, Given, Self>['toJSON'],
  Deflated<T>
>;

/** What `toJSON` gives under the option `type`. */
export type WrittenAs<Given, Self = unknown> = IfExact<
  Given extends { type: infer S } ? JSONOfType<S, NamingOf<Given, Self, ChangesOutput>> : unknown,
  unknown
>;

/** What `create` takes after the class. */
export type CreateArguments<T, Given> = IfExact<
  Calls<T, Given>['create'] | Inferred<Given, [props: unknown, options: Given]>,
  [props?: Props<NoInfer<T>>, options?: MapperOptions]
>;

/** What `patch` takes. */
export type Patch<T, Sent, Given, Self = unknown> = IfExact<
  Calls<T, Given, Self, Sent>['patch'] | Inferred<Sent>,
  unknown
>;
