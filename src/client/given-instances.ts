import { InstanceWalker, type Owner } from '../calls/instance-walker.js';
import type { Converter, Mode } from '../engine/converter.js';
import { FAIL, type Run } from '../engine/run.js';
import { Copier } from '../features/clone/copier.js';
import { reopenForWrites } from '../features/managed/reopen.js';
import { makeAfterHookRunner } from '../features/model/after.js';
import { checkInstances } from '../features/rules/check-instances.js';
import type { BoundField } from '../metadata/bound-field.js';
import type { Dict } from '../support/objects.js';
import { opaque } from '../types/stand-ins.js';

// Validates the instances in a request. Inflation takes them unchecked, but they may have been changed.

/** A part of a request: the value of `type` that was made for it, and the objects that the call gave. */
export interface RequestPart {
  type: Converter;
  mode: Mode;
  made: unknown;
  givenObjects: Set<object>;
}

const isSentField = ({ writes }: BoundField) => writes;

/** Checks that the instances which the call gave have their required fields, and pass their rules. */
export function checkFields(part: RequestPart, run: Run): void {
  forEachGiven(part, run, (type, value, depth) => {
    const mark = run.issues.length;
    new InstanceWalker(run, {
      follows: isSentField,
      owner(owner, walkFields) {
        reportUnset(owner, run);
        walkFields();
      },
    }).walk(type, value, part.mode, depth);
    if (run.issues.length === mark)
      checkInstances(value, { type, mode: part.mode, follows: isSentField }, run, depth);
  });
}

/** Reports each required field that is unset, as it may be after `new` or in a tolerated reply. */
function reportUnset({ self, boundClass, receiver, depth }: Owner, run: Run): void {
  for (const field of receiver === 'instance' ? boundClass.fields : []) {
    if (!field.mapped || !field.writes || field.mayLack || field.computed) continue;
    if (field.access.given(self) === undefined && field.required)
      field.reportMissing({}, run, depth);
  }
}

/** Runs the `after` hooks of the instances that the call gave, the innermost first. A hook may write to its instance, so it gets a copy. */
export function checkAfterHooks(part: RequestPart, run: Run): void {
  const copier = new Copier(run, part.mode);
  const walker = new InstanceWalker(run, {
    follows: isSentField,
    owner({ self, boundClass, receiver, depth }, walkFields) {
      const mark = run.issues.length;
      walkFields();
      const after = receiver === 'instance' && makeAfterHookRunner(boundClass);
      if (!after || run.issues.length > mark) return;
      const copy = copier.copy(opaque, self, depth) as Dict | typeof FAIL;
      if (copy === FAIL) return;
      reopenForWrites(boundClass, copy, copy, run.settings);
      after(copy, {}, run, depth);
    },
  });
  forEachGiven(part, run, (type, value, depth) => walker.walk(type, value, part.mode, depth));
}

/** Visits each outermost instance, or value of a codec, that came through inflation as it was given. */
function forEachGiven(
  { type, mode, made, givenObjects }: RequestPart,
  run: Run,
  visit: (type: Converter, value: object, depth: number) => void,
): void {
  const walker = new InstanceWalker(run, {
    intercept(inner, value, _, depth) {
      const isGiven = givenObjects.has(value) && !!(inner.unwrap ?? mode.typeOfInstance(value));
      if (isGiven) visit(inner, value, depth);
      return isGiven;
    },
  });
  walker.walk(type, made, mode, 0);
}

/** Collects every object within these values. */
export function collectObjects(values: unknown[], mode: Mode, run: Run): Set<object> {
  const objects = new Set<object>();
  const walker = new InstanceWalker(run, {
    intercept(_, value) {
      objects.add(value);
      return false;
    },
  });
  for (const value of values) walker.walk(opaque, value, mode, 0);
  return objects;
}
