import { InstanceWalker } from '../calls/instance-walker.js';
import type { Converter, Mode } from '../engine/converter.js';
import { FAIL, type Run } from '../engine/run.js';
import { Copier } from '../features/clone/copier.js';
import { reopen } from '../features/managed/reopen.js';
import { afterHookOf } from '../features/model/after.js';
import { checkInstances } from '../features/rules/check-instances.js';
import type { BoundField } from '../metadata/bound-field.js';
import type { Dict } from '../support/objects.js';
import { opaque } from '../types/stand-ins.js';

// Inflation takes an instance as it is, and the program may have changed it since its checks ran.

/** A part of a request: what the call gave, and the value of `type` that was made from it. */
export interface RequestPart {
  type: Converter;
  mode: Mode;
  given: unknown;
  made: unknown;
}

const follows = ({ writes }: BoundField) => writes;

/** Runs the rules of the instances that the call gave. */
export function checkRules(part: RequestPart, run: Run): void {
  forEachGiven(part, run, (type, value, depth) =>
    checkInstances(value, { type, mode: part.mode, follows }, run, depth),
  );
}

/** Runs their `after` hooks, the innermost first. A hook may write to its instance, so it gets a copy. */
export function checkAfterHooks(part: RequestPart, run: Run): void {
  const copier = new Copier(run, part.mode);
  const walker = new InstanceWalker(run, {
    follows,
    owner({ self, boundClass, receiver, depth }, walkFields) {
      const mark = run.issues.length;
      walkFields();
      const after = receiver === 'instance' && afterHookOf(boundClass);
      if (!after || run.issues.length > mark) return;
      const copy = copier.copy(opaque, self, depth) as Dict | typeof FAIL;
      if (copy === FAIL) return;
      reopen(boundClass, copy, copy, run.settings);
      after(copy, {}, run, depth);
    },
  });
  forEachGiven(part, run, (type, value, depth) => walker.walk(type, value, part.mode, depth));
}

/** Visits each outermost instance, or value of a codec, that came through inflation as it was given. */
function forEachGiven(
  { type, mode, given, made }: RequestPart,
  run: Run,
  visit: (type: Converter, value: object, depth: number) => void,
): void {
  const givenObjects = objectsIn(given, mode, run);
  const walker = new InstanceWalker(run, {
    intercept(inner, value, _, depth) {
      const isGiven = givenObjects.has(value) && !!(inner.unwrap ?? mode.typeOfInstance(value));
      if (isGiven) visit(inner, value, depth);
      return isGiven;
    },
  });
  walker.walk(type, made, mode, 0);
}

function objectsIn(given: unknown, mode: Mode, run: Run): Set<object> {
  const objects = new Set<object>();
  const walker = new InstanceWalker(run, {
    intercept(_, value) {
      objects.add(value);
      return false;
    },
  });
  walker.walk(opaque, given, mode, 0);
  return objects;
}
