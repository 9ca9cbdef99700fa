import { ok } from 'node:assert/strict';

const { PROPERTY_SEED, PROPERTY_RUNS } = process.env;

/** A property test's own seed and count, unless the environment gives others for a longer search. */
export const seeded = (seed: number, numRuns: number) => ({
  seed: PROPERTY_SEED ? Number(PROPERTY_SEED) : seed,
  numRuns: PROPERTY_RUNS ? Number(PROPERTY_RUNS) : numRuns,
});

/** The same, as one seed for each run of a test that has a generator of its own. */
export function seedsFor(count: number): number[] {
  const { seed, numRuns } = seeded(1, count);
  return Array.from({ length: numRuns }, (_, index) => seed + index);
}

/**
 * Checks that a generator gave enough cases of some kind to make its property worth anything. Chance
 * decides such a count, so it is held against the test's own seed and number of runs only.
 */
export function expectEnough(count: number, moreThan: number): void {
  if (!PROPERTY_SEED && !PROPERTY_RUNS) ok(count > moreThan, `only ${count} such cases`);
}
