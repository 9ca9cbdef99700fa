import { deflateField } from '../../engine/deflate-field.js';
import { memory } from '../../engine/memory.js';
import { Pending } from '../../engine/pending.js';
import { isKnownKey, locate } from '../../engine/program.js';
import { FAIL, Run, runExtra } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { getAt, putAt } from '../../support/key-paths.js';
import { type Dict, isObject } from '../../support/objects.js';
import { DESCEND, treeWalker, visitJSON } from '../../types/tree-walker.js';
import { looseDeflater } from '../../types/unknown.js';
import { Spelled, spellings } from '../text/exact-numbers.js';
import { LosslessMemory, NEVER_WRITTEN, stage } from './write-back.js';

// An instance keeps a copy of its JSON, and a baseline: how each field deflated when it was new.
// A field that still deflates to its baseline is written from the copy. Comparing JSON, and not
// watching writes, is what catches a Date or an array that was changed in place.

/** The copy that each object of the input has got, so that an owner's copy can share it. */
const copiesMade = runExtra<Map<object, Dict>>();

export function remember(model: BoundClass, self: Dict, input: Dict, run: Run, depth: number) {
  const foreignKeys = new Set<unknown>();
  const source = copyOf(input, model, foreignKeys, run, depth);
  if (source === FAIL) return false;

  const mode = model.mode.plain.during({ copies: true });
  const baseline = bindClass(model.target, mode).fields.map((field, index) => {
    const keys = locate(field, input);
    if (foreignKeys.has(keys[0])) {
      for (const name of field.names) putAt(source, name, undefined);
      return FAIL;
    }
    const content = field.access.takesOver && field.access.peek(self);
    if (content instanceof Pending) {
      content.onResolved = () => {
        baseline[index] = baselineOf(field, self, new Run(run.settings), 0);
      };
      return content;
    }
    // A getter that was not sent is never written, so it need not run, nor force what it reads.
    if (field.computed && getAt(input, keys) === undefined) return NEVER_WRITTEN;
    return field.writes ? baselineOf(field, self, run, depth) : undefined;
  });
  memory.set(self, new LosslessMemory(source, mode.plain, baseline));
  return true;
}

/** Notes in `foreignKeys` where the input holds what is not JSON, and so cannot be written back. */
function copyOf(
  input: Dict,
  { fields, mode }: BoundClass,
  foreignKeys: Set<unknown>,
  run: Run,
  depth: number,
) {
  const copies = copiesMade.get(run) ?? new Map<object, Dict>();
  copiesMade.set(run, copies);
  const visit: Step = (value, _, at, holder) => {
    if (at === depth) return DESCEND;
    const spelling =
      typeof value === 'number' && spellings.get(holder!)?.get(String(run.path[at - 1]));
    if (spelling) return new Spelled(spelling);
    const visited = (isObject(value) && copies.get(value)) || visitJSON(value, run, at);
    if (visited !== value || !isObject(value)) return visited;
    const key = run.path[depth];
    foreignKeys.add(key);
    // Under an unknown key it will still be written, so it must not bring its secrets.
    return isKnownKey(fields, key) ? value : looseDeflater(mode.plain, true)(value, run, at);
  };
  const source = treeWalker(visit, true)(input, run, depth) as Dict | typeof FAIL;
  if (source !== FAIL) copies.set(input, source);
  return source;
}

function baselineOf(field: BoundField, self: Dict, run: Run, depth: number): unknown {
  stage.set(run, 'baseline');
  const { result } = run.trial(() => deflateField(field, self, run, depth));
  stage.set(run, undefined);
  run.trail = undefined;
  return result;
}
