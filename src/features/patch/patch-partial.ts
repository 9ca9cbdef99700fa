import { FAIL } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import { putAt } from '../../support/key-paths.js';
import { type Dict, get } from '../../support/objects.js';
import { markFinished } from '../../types/finished-places.js';
import { fieldPosition, keepsNull, type Position } from '../layout/positions.js';
import { changeIn } from './field-change.js';
import { merge, type Merging } from './merge.js';

/** Patches the plain object of a `t.partial`. The instances within it are patched in place. */
export function patchPartial(
  merging: Merging,
  { type, mode }: Position,
  current: Dict,
  patch: Dict,
  depth: number,
): unknown {
  const { run } = merging;
  const result = { ...current };
  /** The patch, with only the values that have yet to be inflated. */
  const sent = { ...patch };
  for (const field of bindClass(type.target!, mode).fields) {
    const change = field.reads && changeIn(patch, field);
    if (!change) continue;
    const { keys, raw, replaces } = change;
    const old = get(current, field.key);
    const isRemoved = raw === undefined || (raw === null && !keepsNull(field));
    const merged =
      isRemoved || replaces
        ? raw
        : run.keepingSecret(field.secret, () =>
            merge(merging, fieldPosition(field), old, raw, run.enter(depth, keys)),
          );
    if (isRemoved) delete result[field.key];
    putAt(sent, keys, isRemoved || merged === old ? undefined : merged);
  }
  const values = type.inflater({ mode })(sent, run, depth);
  markFinished(run, depth);
  return values === FAIL ? result : { ...result, ...(values as Dict) };
}
