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

// What a value would lose if it were made again from its JSON.

type Found = Owner & { path: Path };

/** The instances in a value, lazy ones included, and whether each is of just the class that its type names. */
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

/** The first instance in `value` whose JSON would be read as another class, as a subclass's is as its parent. */
export function findMisread(place: Place, json: unknown, value: unknown, run: Run, depth: number) {
  const { type, scope } = place;
  if (!holdsClass(type)) return undefined;
  const { found, areAsDeclared } = instancesIn(place, value, run, depth);
  if (areAsDeclared && !holdsUnionOfClasses(type, scope.mode)) return undefined;
  const result = tryInflating({ place, run, depth }, json);
  // JSON that is refused loses nothing in silence.
  if (result === FAIL) return undefined;
  const made = instancesIn(place, result, run, depth).found;
  const byPath = new Map(made.map(({ path, self }) => [JSON.stringify(path), classOf(self)]));
  for (const { path, self } of found) {
    const read = byPath.get(JSON.stringify(path));
    if (read && read !== classOf(self)) return { path, read, meant: classOf(self) };
  }
  return undefined;
}

/** Was an instance in the value read from JSON that had a hidden field? */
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

/** The class that whoever applies a patch would get, if that is not the class of the value that is held. */
export function misreadClass(
  slot: Slot,
  { before, held, old }: Versions,
  patch: Dict,
): Class | undefined {
  const decision = before.value && decide(slot, patch);
  if (decision?.action === 'merge') return old ? undefined : classIn(decision.held);
  const json =
    decision?.action === 'replace' ? decision.raw : mergeIntoJSON(slot, before.json, patch);
  if (decision && mayStay(slot, held, patch, json)) return classOf(slot.value() as Dict);
  const { type, scope, keys } = withKeys(askReader(slot.place, json, slot.run, slot.depth));
  // JSON that is refused loses nothing in silence, and what a coercion makes of it cannot be known.
  if (!keys && !type.container) return undefined;
  const read = (!scope.partial && type.target) || Object;
  return isSameReader({ type, scope }, held) && read === classIn(held) ? undefined : read;
}

/** True if nothing in `json` rules out the old class, so that whoever holds one of those might keep it. */
function mayStay(slot: Slot, held: Held, patch: Dict, json: unknown): boolean {
  const old = heldAt(slot.place, slot.value(), slot.run, slot.depth);
  if (classIn(old) === Object || classIn(held) === Object || (old.union ?? held.union))
    return false;
  if (takesMoreThan(held.type, old.type, patch, { direction: 'inflater', mode: old.scope.mode }))
    return false;
  return tryInflating({ ...slot, place: old }, json) !== FAIL;
}

/** The class of a held value. That of an envelope's content is compared in its own place. */
export const classIn = ({ type, value }: Held): Class =>
  type.target && isObject(value) && !isPlain(value) ? classOf(value) : Object;

const nameOf = (target: Class) =>
  target === Object ? 'an object' : `an instance of ${clip(target.name, 40)}`;

export const cannotChangeClass = (old: Class, now: Class) =>
  `a merge patch cannot turn ${nameOf(old)} into ${nameOf(now)}, since no tag tells them apart`;
