// How the compiler finds a class's entry in a file that `embody types` wrote.

/* eslint-disable @typescript-eslint/no-empty-object-type -- each interface here says why it is empty */

/** The file that `embody types` writes adds an entry to this for each class. */
export interface ExactTypes {}

// The compiler lists an object's keys anew wherever a generic type says `keyof`, and looks through a
// mapped type's `as` at each use. A plain alias and an interface are worked out once.

type EntryName = keyof ExactTypes;

/** For each property, the entries whose class has it. It spares each call a look at every class. */
interface NamesByProperty extends Inverted {}
type Inverted = { [Name in EntryName as keyof Part<ExactTypes[Name], 'instance'>]: Name };

type KnownProperty = keyof NamesByProperty;

/** `Exact` in a program that has such a file, and `Loose` in any other. */
export type IfExact<Exact, Loose> = [EntryName] extends [never] ? Loose : Exact;

/** One part of some entries: `instance`, `naming`, `json`, `props` or `patch`. */
type Part<Entry, Key> = Entry extends unknown ? Entry[Key & keyof Entry] : never;

/** The names of the entries whose class has all of these properties. Inferred parameters intersect. */
type NamesWith<Key> = (
  Key extends KnownProperty ? (name: NamesByProperty[Key]) => void : (name: never) => void
) extends (name: infer Name) => void
  ? unknown extends Name ? EntryName : Name
  : never; // prettier-ignore

/** Stricter than `extends` both ways, since an optional or a readonly property counts too. */
type IsSame<A, B> =
  (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;

/** The entries for instances of type `T`. There are several if classes look the same. */
type EntriesFor<T, Name = NamesWith<keyof T>> = Name extends EntryName
  ? IsSame<Part<ExactTypes[Name], 'instance'>, T> extends true ? ExactTypes[Name] : never
  : never; // prettier-ignore

type WithNaming<Entry, Naming> = Entry extends { naming: Naming } ? Entry : never;

type PartOr<Entry, Key, Loose> = [Entry] extends [never] ? Loose : Part<Entry, Key>;

/** A part of the entry for instances of type `T` under `Naming`, or `Loose` if there is none. */
export type PartFor<T, Naming, Key, Loose> = PartOr<WithNaming<EntriesFor<T>, Naming>, Key, Loose>;
