import { memory } from '../../engine/memory.js';
import { FAIL, type Run } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { type Held, placeOf, readsNull } from '../../metadata/places.js';
import { getAt, inCase, type KeyPath, putAt } from '../../support/key-paths.js';
import type { Dict } from '../../support/objects.js';
import { rememberKeys } from '../../types/kept-keys.js';
import { keepsOtherKeys, keyPolicyOf, makeClassKeyHandler } from '../unknown-keys/handler.js';
import { findFieldChange, isNumericKey } from './field-change.js';
import { mergeKeysAs } from './merge-json.js';

/** Applies the unknown-key policy to a patch. If the instance keeps unknown keys, merges the patch's into them. */
export function patchOtherKeys(
  boundClass: BoundClass,
  held: Held,
  patch: Dict,
  run: Run,
  depth: number,
): void {
  const self = held.value as Dict;
  const remembered = memory.get(self);
  const keepsKeys = !!remembered && keepsOtherKeys(bindClass(boundClass.target, remembered.mode));
  const policy = keyPolicyOf(boundClass);
  const handle = makeClassKeyHandler(
    boundClass,
    keepsKeys && policy === 'ignore' ? 'keep' : policy,
    held.scope.tags,
  );
  const others = handle?.(patch, run, depth);
  const replaced = remembered ? fieldsInReplacedArrays(boundClass, patch) : [];
  if (others === FAIL || (!others && replaced.length === 0)) return;

  // A replaced array loses its remembered elements, except those that are the source of a field.
  const before = { ...remembered?.source };
  for (const { keys } of replaced) putAt(before, arrayKeysOf(keys), undefined);
  const source = mergeKeysAs({ place: held, run, depth }, before, others ?? {});
  for (const { keys, field } of replaced) {
    const old = getAt(remembered!.source, keys);
    putAt(source, keys, readsNull(placeOf(field)) ? old : (old ?? undefined));
  }
  rememberKeys(self, keepsKeys ? remembered.mode : boundClass.mode, source);
}

/** The keys up to a name's first index. */
const arrayKeysOf = (keys: KeyPath) =>
  inCase(keys.slice(0, keys.findIndex(isNumericKey)), keys.anyCase);

/** The keys are in any case where the class takes that, since the patch and the source may differ in it. */
const fieldsInReplacedArrays = ({ fields, anyCase }: BoundClass, patch: Dict) =>
  fields.flatMap((field) => {
    const change = findFieldChange(patch, field);
    return change?.isInArray ? [{ field, keys: inCase(change.keys, anyCase) }] : [];
  });
