import { InstanceWalker, type Owner } from '../../calls/instance-walker.js';
import { cachedByType } from '../../engine/converter.js';
import { memory } from '../../engine/memory.js';
import { locate } from '../../engine/program.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { holdsClass, typesIn } from '../../metadata/find-field.js';
import {
  askReader,
  type Held,
  heldAt,
  isSameReader,
  type Place,
  withKeys,
} from '../../metadata/places.js';
import type { Path } from '../../support/errors.js';
import { clip } from '../../support/excerpt.js';
import { getAt } from '../../support/key-paths.js';
import { type Class, classOf, type Dict, isObject, isPlain } from '../../support/objects.js';
import { takesMoreThan } from '../../types/shadowing.js';
import { typeHoldsHidden } from '../lossless/hidden.js';
import { decide } from '../patch/decide.js';
import { mergeIntoJSON } from '../patch/merge-json.js';
import { type Slot, tryInflating } from '../patch/slot.js';
import type { Versions } from './side.js';

type Found = Owner & { path: Path };

/** Finds the instances in a value, lazy ones included, and whether all are of exactly their declared class. */
function instancesIn({ type, scope: { mode } }: Place, value: unknown, run: Run, depth: number) {
  const found: Found[] = [];
  let areAsDeclared = true;
  const walker = new InstanceWalker(run, {
    follows: ({ mapped, computed, writes }) => mapped && !computed && writes,
    forces: () => true,
    intercept(declared, object) {
      if (declared.target && !declared.partial && classOf(object) !== declared.target)
        areAsDeclared = false;
      return !!declared.anything;
    },
    owner(owner, walkFields) {
      if (owner.receiver === 'instance') found.push({ ...owner, path: run.pathTo(owner.depth) });
      walkFields();
    },
  });
  run.trial(() => walker.walk(type, value, mode, depth));
  return { found, areAsDeclared };
}

const holdsUnionOfClasses = /* @__PURE__ */ cachedByType((type, mode) =>
  [...typesIn(type, mode)].some(
    ({ choice, parts = [] }) => choice && parts.filter(holdsClass).length > 1,
  ),
);

/** Finds the first instance whose JSON would inflate to another class, as a subclass's does to its parent. */
export function findMisread(place: Place, json: unknown, value: unknown, run: Run, depth: number) {
  const { type, scope } = place;
  if (!holdsClass(type)) return undefined;
  const { found, areAsDeclared } = instancesIn(place, value, run, depth);
  if (areAsDeclared && !holdsUnionOfClasses(type, scope.mode)) return undefined;
  const result = tryInflating({ place, run, depth }, json);
  // If the JSON fails to inflate, the receiver gets an error, so nothing is lost silently.
  if (result === FAIL) return undefined;
  const made = instancesIn(place, result, run, depth).found;
  const byPath = new Map(made.map(({ path, self }) => [JSON.stringify(path), classOf(self)]));
  for (const { path, self } of found) {
    const read = byPath.get(JSON.stringify(path));
    if (read && read !== classOf(self)) return { path, read, meant: classOf(self) };
  }
  return undefined;
}

/** True if an instance in the value was read from JSON that had a hidden field. */
export function remembersHidden(place: Place, value: unknown, run: Run, depth: number): boolean {
  if (!typeHoldsHidden(place.type, place.scope.mode)) return false;
  return instancesIn(place, value, run, depth).found.some(({ self, boundClass }) => {
    const source = memory.get(self)?.original;
    const wasSent = (field: BoundField) => getAt(source, locate(field, source!)) !== undefined;
    return (
      !!source && boundClass.fields.some((field) => field.mapped && !field.writes && wasSent(field))
    );
  });
}

/** Returns the class that applying `patch` would produce, if that differs from the class of the later value. */
export function misreadClass(
  slot: Slot,
  { before, held, old }: Versions,
  patch: Dict,
): Class | undefined {
  const decision = before.value && decide(slot, patch);
  if (decision?.action === 'merge') return old ? undefined : classIn(decision.held);
  const json =
    decision?.action === 'replace' ? decision.raw : mergeIntoJSON(slot, before.json, patch);
  if (decision && mayKeepOldClass(slot, held, patch, json)) return classOf(slot.value() as Dict);
  const { type, scope, keys } = withKeys(askReader(slot.place, json, slot.run, slot.depth));
  // Invalid JSON fails loudly, and the result of a coercion cannot be predicted.
  if (!keys && !type.container) return undefined;
  const read = (!scope.partial && type.target) || Object;
  return isSameReader({ type, scope }, held) && read === classIn(held) ? undefined : read;
}

/** True if nothing in `json` rules out the old class, so that a patched instance might keep that class. */
function mayKeepOldClass(slot: Slot, held: Held, patch: Dict, json: unknown): boolean {
  const old = heldAt(slot.place, slot.value(), slot.run, slot.depth);
  if (classIn(old) === Object || classIn(held) === Object || (old.union ?? held.union))
    return false;
  if (takesMoreThan(held.type, old.type, patch, { direction: 'inflater', mode: old.scope.mode }))
    return false;
  return tryInflating({ ...slot, place: old }, json) !== FAIL;
}

/** Returns a held instance's class, or `Object` for anything else. An envelope's content is compared separately. */
export const classIn = ({ type, value }: Held): Class =>
  type.target && isObject(value) && !isPlain(value) ? classOf(value) : Object;

const classLabel = (target: Class) =>
  target === Object ? 'an object' : `an instance of ${clip(target.name, 40)}`;

export const classChangeMessage = (old: Class, now: Class) =>
  `a merge patch cannot turn ${classLabel(old)} into ${classLabel(now)}, since no tag tells them apart`;
