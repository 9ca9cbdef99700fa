import type { Dict } from '../../support/objects.js';
import { runGeneratedCode } from './generate.js';

// An object literal is the quickest way to make an object, but it cannot leave a key out. So a class
// with many optional fields gets a literal for each set of keys that its instances often have.

/** A compiled function that builds an object with one particular set of keys. */
type Maker = (...values: unknown[]) => Dict;

/** A set of keys gets its own literal once it has been seen this many times. */
const COMPILE_THRESHOLD = 8;
const MAX_SETS = 64;

/** The most optional fields whose presence fits in the bits of a small integer. */
export const MAX_OPTIONAL = 29;

/** Returns an object literal with the names and value expressions at `indexes`. */
export const literalCode = (names: string[], sources: string[], indexes = [...names.keys()]) =>
  `{ ${indexes.map((index) => `${names[index]}: ${sources[index]}`).join()} }`;

/** The code for each field's key and value, and for the parameters that the values come from. */
interface FieldsCode {
  names: string[];
  sources: string[];
  parameters: string;
}

/**
 * Returns a function that looks up the maker for the bit set `present`, or returns undefined if it
 * has none yet. `optional` has the index of the field that each bit stands for.
 */
export function createMakerLookup({ names, sources, parameters }: FieldsCode, optional: number[]) {
  const makers = new Map<number, Maker | undefined>();
  const counts = new Map<number, number>();

  /** Counts one use of a set of keys, and compiles its maker on reaching the threshold. */
  function countAndCompile(present: number): undefined {
    const count = (counts.get(present) ?? 0) + 1;
    if (count === 1 && counts.size >= MAX_SETS) return;
    counts.set(present, count);
    if (count !== COMPILE_THRESHOLD) return;
    const absent = optional.filter((_, bit) => !(present & (1 << bit)));
    const kept = [...names.keys()].filter((index) => !absent.includes(index));

    makers.set(
      present,
      runGeneratedCode({}, `return (${parameters}) => (${literalCode(names, sources, kept)})`),
    );
  }

  return (present: number): Maker | undefined => makers.get(present) ?? countAndCompile(present);
}
