import { memory } from '../../engine/memory.js';
import { FAIL } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { getAt, type KeyPath, putAt } from '../../support/key-paths.js';
import type { Dict } from '../../support/objects.js';
import { KeptKeys } from '../../types/kept-keys.js';
import { setMemory } from '../../types/set-memory.js';
import { unknown } from '../../types/unknown.js';
import { policyOf, unknownKeyHandler } from '../unknown-keys/handler.js';
import { changeIn, isIndex } from './field-change.js';
import { merge, type Merging } from './merge.js';
/** Deals with a patch's keys that no field takes. An instance that remembers such keys merges them in. */
export function patchOtherKeys(
  merging: Merging,
  { boundClass, tag }: { boundClass: BoundClass; tag: string | undefined },
  self: Dict,
  patch: Dict,
  depth: number,
): void {
  const remembered = memory.get(self);
  const policy = policyOf(boundClass);
  const handle = unknownKeyHandler(
    boundClass,
    remembered && policy === 'ignore' ? 'keep' : policy,
    tag,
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

const namesInReplacedArrays = ({ fields }: BoundClass, patch: Dict): KeyPath[] =>
  fields.flatMap((field) => {
    const change = changeIn(patch, field);
    return change?.replaces ? [change.keys] : [];
  });
