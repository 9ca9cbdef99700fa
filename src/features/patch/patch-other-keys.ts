import type { Scope } from '../../engine/converter.js';
import { memory } from '../../engine/memory.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { getAt, inCase, type KeyPath, putAt } from '../../support/key-paths.js';
import { type Dict, isPlain } from '../../support/objects.js';
import { KeptKeys } from '../../types/kept-keys.js';
import { setMemory } from '../../types/set-memory.js';
import { unknown } from '../../types/unknown.js';
import {
  coercedWithin,
  hasCoercions,
  otherKeysOf,
  ownKeysOf,
  refuseIfCoerced,
} from '../layout/coerced-keys.js';
import { policyOf, unknownKeyHandler } from '../unknown-keys/handler.js';
import { changeIn, isIndex } from './field-change.js';
import { merge, type Merging } from './merge.js';

/** Deals with a patch's keys that no field takes. An instance that remembers such keys merges them in. */
export function patchOtherKeys(
  merging: Merging,
  { boundClass, tags }: { boundClass: BoundClass; tags: Scope['tags'] },
  self: Dict,
  patch: Dict,
  depth: number,
): void {
  patchRememberedTags(
    self,
    patch,
    tags?.map((tag) => inCase(tag, boundClass.anyCase)),
  );
  const remembered = memory.get(self);
  const policy = policyOf(boundClass);
  const handle = unknownKeyHandler(
    boundClass,
    remembered && policy === 'ignore' ? 'keep' : policy,
    tags,
  );
  const extra = handle?.(patch, merging.run, depth);
  const replaced = remembered ? namesInReplacedArrays(boundClass, patch) : [];
  if (extra === FAIL || (!extra && replaced.length === 0)) return;

  // Such an array loses its other elements, and keeps the source of its fields.
  const before = { ...remembered?.source };
  for (const keys of replaced) putAt(before, keys.slice(0, keys.findIndex(isIndex)), undefined);
  const source = merge(
    merging,
    { type: unknown, mode: boundClass.mode },
    before,
    extra ?? {},
    depth,
  ) as Dict;
  for (const keys of replaced) putAt(source, keys, getAt(remembered!.source, keys) ?? undefined);
  setMemory(self, remembered?.withSource(source) ?? new KeptKeys(source));
}

/** A class that several tags stand for stays when its tag changes. */
function patchRememberedTags(self: Dict, patch: Dict, tags: KeyPath[] = []): void {
  const remembered = memory.get(self);
  if (!remembered) return;
  const changed = tags.filter(
    (tag) => getAt(remembered.source, tag) !== undefined && getAt(patch, tag) != null,
  );
  if (changed.length === 0) return;
  const source = { ...remembered.source };
  for (const tag of changed) putAt(source, tag, getAt(patch, tag));
  setMemory(self, remembered.withSource(source));
}

/** Refuses the keys of a patch that only a class's `@Coerce` would read. */
export function refuseCoercedKeys(
  boundClass: BoundClass,
  self: Dict,
  patch: Dict,
  run: Run,
  depth: number,
): void {
  const { mode, target } = boundClass;
  const coerced = [boundClass].filter(hasCoercions).concat(coercedWithin(boundClass));
  const others = coerced.length > 0 && !mode.options.byKey ? otherKeysOf(boundClass, patch) : {};
  if (Object.keys(others).length === 0) return;
  const { result } = run.trial(() => mode.classType(target).deflater({ mode })(self, run, depth));
  // A function that was written for whole documents may throw on the patch alone.
  const whole = { ...(isPlain(result) && result), ...patch };
  for (const each of coerced) {
    refuseIfCoerced(each, others, [ownKeysOf(each, patch), ownKeysOf(each, whole)], run, depth);
  }
}

const namesInReplacedArrays = ({ fields }: BoundClass, patch: Dict): KeyPath[] =>
  fields.flatMap((field) => {
    const change = changeIn(patch, field);
    return change?.replaces ? [change.keys] : [];
  });
