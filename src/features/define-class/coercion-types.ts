import type { Infer, Raw, TypeLike, Via } from '../../types/public.js';

// The compiler infers a mapped type's argument key by key. That is how each coercion's function in a
// table of fields learns the type that stands beside it.

type Pair<From> = unknown extends From ? never : readonly [from: From, via: Via<Raw<Infer<From>>>];

type Pairs<Froms> = { readonly [Index in keyof Froms]: Pair<Froms[Index]> };

/** Any list of pairs. It leaves the functions untyped, for `WithPairs` to type. */
type ListOfPairs = readonly { readonly 0: TypeLike }[];

type FieldWith<Coercion> = TypeLike | { type: unknown; coerce?: boolean | Coercion };

/** Fields whose `coerce` may be one pair. `From` maps each field to its pair's source type. */
export type WithPair<From> = {
  [Key in keyof From]: FieldWith<Via | Pair<From[Key]> | ListOfPairs>;
};

/**
 * Fields whose `coerce` may be a list of pairs. `Froms` maps each field to its pairs' source types.
 */
export type WithPairs<Froms> = {
  [Key in keyof Froms]: FieldWith<Pairs<Froms[Key]> | (object & { 0?: object })>;
};
