import { memory } from '../../engine/memory.js';
import { Pending } from '../../engine/pending.js';
import { locate } from '../../engine/program.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { getAt, putAt, takesKey } from '../../support/key-paths.js';
import { type Dict, isObject, put } from '../../support/objects.js';
import { setMemory } from '../../types/set-memory.js';
import { spellings } from '../text/exact-numbers.js';
import { awaitFirstRead, baselineOf, NEVER_WRITTEN } from './baseline.js';
import { copiesOfRun, copyOfKey, NOT_JSON } from './copies.js';
import type { LosslessClass } from './lossless-class.js';
import { MIRRORED, mirrorOf } from './mirror.js';
import { LosslessMemory } from './write-back.js';

// An instance keeps a copy of its JSON, and a baseline: what each field was when it was new. A field
// that still matches its baseline is written from the copy. Comparing, and not watching writes, is
// what catches a Date or an array that was changed in place.

/** Gives an instance its memory: a copy of `input`, and each field's baseline. Returns false after an issue. */
export function keepSource(owner: LosslessClass, self: Dict, input: Dict, run: Run, depth: number) {
  const { fields, mirrorKeys } = owner;
  const source = owner.shallowCopy(input);
  const baseline = owner.valuesOf(self);
  let mirrored = 0;
  let unsettled = 0;
  for (let index = 0; index < fields.length; index++) {
    const value = baseline[index];
    if (!isObject(value)) continue;
    const key = mirrorKeys[index];
    const mirror = key === undefined ? undefined : mirrorOf(input[key], value);
    if (mirror === undefined) unsettled++;
    else {
      source[key!] = mirror;
      baseline[index] = MIRRORED;
      mirrored++;
    }
  }

  const isCopied = owner.countObjects(input) === mirrored;
  const deepKeys = isCopied ? undefined : copyDeeply(owner, input, source, run, depth);
  if (deepKeys === FAIL) return false;
  for (const keys of owner.boundClass.withheld) putAt(source, keys, undefined);
  copiesOfRun(run).add(input, source);
  // With references this runs late, so an owner may already have added notes.
  const notes = memory.get(self)?.notes;
  const remembered = new LosslessMemory(source, owner, baseline, deepKeys, notes);
  if (deepKeys) dropNonJSONValues(remembered, input);
  for (let index = 0; unsettled > 0 && index < fields.length; index++) {
    if (isObject(baseline[index])) recordBaseline(remembered, fields[index]!, self, run, depth);
  }
  setMemory(self, remembered);
  return true;
}

/** Deep-copies the objects that `source` still shares with the input, and spelled numbers. Returns their keys. */
function copyDeeply(
  { boundClass }: LosslessClass,
  input: Dict,
  source: Dict,
  run: Run,
  depth: number,
) {
  const spelled = spellings.get(input);
  let deepKeys: string[] | undefined;
  let ok = true;
  for (const key in input) {
    const value = input[key];
    if (isObject(value) ? source[key] !== value : !spelled?.has(key)) continue;
    if (!Object.hasOwn(input, key)) continue;
    const copy = copyOfKey(input, key, boundClass, run, depth);
    if (copy === FAIL && run.shouldStop(input, depth)) return FAIL;
    if (copy === FAIL) ok = false;
    put(source, key, copy);
    (deepKeys ??= []).push(key);
  }
  return ok ? deepKeys : FAIL;
}

/** Removes values that are not JSON from the source. Their fields are then always deflated from their values. */
function dropNonJSONValues({ source, owner, baseline }: LosslessMemory, input: Dict): void {
  const keys = Object.keys(source).filter((key) => source[key] === NOT_JSON);
  for (const field of keys.length > 0 ? owner.fields : []) {
    if (!keys.some((key) => takesKey(locate(field, input), key))) continue;
    for (const name of field.names) putAt(source, name, undefined);
    baseline[field.declared.index] = FAIL;
  }
  for (const key of keys) delete source[key];
}

function recordBaseline(
  { baseline, source }: LosslessMemory,
  field: BoundField,
  self: Dict,
  run: Run,
  depth: number,
): void {
  const { index } = field.declared;
  const content = field.access.takesOver && field.access.peek(self);
  if (content instanceof Pending) {
    awaitFirstRead(baseline, field, content, run.settings);
  } else if (field.computed && getAt(source, locate(field, source)) === undefined) {
    // A getter that was not sent is never written, so it need not run, nor force what it reads.
    baseline[index] = NEVER_WRITTEN;
  } else {
    baseline[index] = baselineOf(field, self, run, depth);
  }
}
