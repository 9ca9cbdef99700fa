// How the compiler finds a class's entry in a file that `embody types` wrote.

/** The file that `embody types` writes adds an entry to this for each class. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it is there to be added to
export interface ExactTypes {}

/** `Exact` in a program that has such a file, and `Loose` in any other. */
export type IfExact<Exact, Loose> = [keyof ExactTypes] extends [never] ? Loose : Exact;

/** One part of the entries that have these names: `instance`, `naming`, `json`, `props` or `patch`. */
type Part<Name, Key> = Name extends keyof ExactTypes
  ? ExactTypes[Name][Key & keyof ExactTypes[Name]]
  : never;

/** For each property, the entries whose class has it. It spares each call a look at every class. */
type NamesByProperty = { [Name in keyof ExactTypes as keyof Part<Name, 'instance'>]: Name };

/** The entries whose class has all of these properties. Parameters intersect when they are inferred. */
type NamesWith<Key> = (
  Key extends keyof NamesByProperty ? (name: NamesByProperty[Key]) => void : (name: never) => void
) extends (name: infer Name) => void
  ? Name & keyof ExactTypes
  : never;

/** Stricter than `extends` both ways, since an optional or a readonly property counts too. */
type IsSame<A, B> =
  (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;

/** Those of the entries that are for `T` under `Naming`. There are several if classes look the same. */
type Matching<Name, T, Naming> = Name extends unknown
  ? IsSame<Part<Name, 'instance'>, T> extends true
    ? Part<Name, 'naming'> extends Naming ? Name : never
    : never
  : never; // prettier-ignore

type PartOr<Name, Key, Loose> = [Name] extends [never] ? Loose : Part<Name, Key>;

/** A part of the entry for instances of type `T` under `Naming`, or `Loose` if there is none. */
export type PartFor<T, Naming, Key, Loose> = PartOr<
  Matching<NamesWith<keyof T>, T, Naming>,
  Key,
  Loose
>;
