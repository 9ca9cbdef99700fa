import type { Run } from '../../engine/run.js';
import { quote } from '../../support/excerpt.js';
import { innerKeys, type KeyPath } from '../../support/key-paths.js';
import { type Dict, get } from '../../support/objects.js';
import { keysMatchingAnyCase } from './any-case.js';

/**
 * Reports each of these names that an object has in two letter cases. Returns true if there is
 * none.
 */
export function refuseDoubles(paths: KeyPath[], object: unknown, run: Run, depth: number): boolean {
  const mark = run.issues.length;
  const caseless = paths.filter((keys) => keys.anyCase && keys.length > 0);
  for (const key of new Set(caseless.map(([first]) => first!))) {
    const [first, second] = keysMatchingAnyCase(object, key);
    if (first === undefined) continue;
    if (second === undefined) {
      const within = caseless.filter((keys) => keys.length > 1 && keys[0] === key).map(innerKeys);
      refuseDoubles(within, get(object as Dict, first as string), run, run.enter(depth, [first]));
    } else {
      const message = `this key and ${quote(first as string)} differ only in letter case, so they are the same`;
      run.fail(run.enter(depth, [second]), 'constraint', message, { reason: 'duplicate_key' });
    }
  }
  return run.issues.length === mark;
}
