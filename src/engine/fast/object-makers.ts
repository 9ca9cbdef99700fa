import type { Dict } from '../../support/objects.js';
import { generate } from './generate.js';

// An object literal is the quickest way to make an object, but it cannot leave a key out. So a class
// with many optional fields gets a literal for each set of keys that its instances often have.

type Maker = (...values: unknown[]) => Dict;

/** A set of keys gets its literal once it has come this often. */
const OFTEN = 8;
const MAX_SETS = 64;

/** The most optional fields that the bits of a small integer can tell apart. */
export const MAX_OPTIONAL = 29;

export const literalCode = (names: string[], sources: string[], indexes = [...names.keys()]) =>
  `{ ${indexes.map((index) => `${names[index]}: ${sources[index]}`).join()} }`;

/** The code for each field's key and value, and for the parameters that the values come from. */
interface FieldsCode {
  names: string[];
  sources: string[];
  parameters: string;
}

/**
 * Gives the function that finds the maker for a set of keys, if it has one. `optional` has the index
 * of the field that each bit of `present` stands for.
 */
export function makersFor({ names, sources, parameters }: FieldsCode, optional: number[]) {
  const makers = new Map<number, Maker | undefined>();
  const counts = new Map<number, number>();

  function learn(present: number): undefined {
    const count = (counts.get(present) ?? 0) + 1;
    if (count === 1 && counts.size >= MAX_SETS) return;
    counts.set(present, count);
    if (count !== OFTEN) return;
    const absent = optional.filter((_, bit) => !(present & (1 << bit)));
    const kept = [...names.keys()].filter((index) => !absent.includes(index));

    makers.set(
      present,
      generate({}, `return (${parameters}) => (${literalCode(names, sources, kept)})`),
    );
  }

  return (present: number): Maker | undefined => makers.get(present) ?? learn(present);
}
