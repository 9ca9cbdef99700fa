import { type Run, runExtra } from '../../engine/run.js';

// Ajv takes no bigint for a number. So each integer past 2^53 reaches it as a stand-in, and the
// keywords that compare values look up what it stands for.

const originals = runExtra<(number | bigint)[]>();

/** Doubles from here on are two apart. */
const FIRST = 2 ** 53;

export const isLong = (value: unknown): value is number | bigint =>
  typeof value === 'bigint' || (Number.isInteger(value) && !Number.isSafeInteger(value));

export function numberStandIn(value: number | bigint, run: Run): number {
  const values = originals.get(run) ?? [];
  originals.set(run, values);
  return FIRST + 2 * (values.push(value) - 1);
}

/** What a value stands for, or the value itself. */
export function originalOf<T>(value: T, run: Run | undefined): T | number | bigint {
  if (typeof value !== 'number' || value < FIRST || !run) return value;
  return originals.get(run)?.[(value - FIRST) / 2] ?? value;
}
