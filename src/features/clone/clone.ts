import { boundClassOf } from '../../calls/instances.js';
import { runStep } from '../../calls/perform.js';
import type { Settings } from '../../calls/settings.js';
import { type Converter, isMappedInstance } from '../../engine/converter.js';
import { Run } from '../../engine/run.js';
import { hasFeature } from '../../metadata/feature.js';
import { planOf } from '../../metadata/make-plan.js';
import { classOf, type Dict, isObject } from '../../support/objects.js';
import { classType, partialOf } from '../../types/classes.js';
import { graphWalker } from '../references/walk.js';
import { changesIn } from '../updates/changes.js';
import { withChanges } from './changes.js';
import { Copier } from './copier.js';

/** A deep copy of an instance, with checked changes by property name. */
export function cloneInstance<T extends object>(
  original: T,
  changes: unknown,
  settings: Settings,
): T {
  const { mode } = settings;
  const boundClass = boundClassOf(original, mode);
  const type = classType(boundClass.target);
  const run = new Run(settings);
  const copier = new Copier(run, mode);
  const copy = runStep((value, _, depth) => copier.copy(type, value, depth), original, run);
  if (run.issues.length === 0) copier.checkCopies();
  if (run.issues.length > 0) return run.finish(copy);

  const values = isMappedInstance(changes, mode) ? changesIn(changes, boundClass, run, 0) : changes;
  // The changes are copied too, since they may hold parts of the original.
  const given = copier.copy(partialOf(type), values, 0);
  if (hasFeature('references')) {
    pointAtCopies(partialOf(type), given, copier);
  }
  const result = given === undefined ? copy : withChanges(copy as Dict, given, run, mode);
  copier.note(original, result);
  for (const [each, itsCopy] of copier.copies) {
    const isImmutable = isMappedInstance(each, mode) && planOf(classOf(each)).options.immutable;
    if (isImmutable || (Object.isFrozen(each) && !ArrayBuffer.isView(each))) Object.freeze(itsCopy);
  }
  return run.finish(result);
}

/** A reference to an object that was copied goes to the copy. Any other stays as it is. */
function pointAtCopies(type: Converter, changes: unknown, { run, mode, copies }: Copier): void {
  const walker = graphWalker(run, {
    reference(_, object, replace, depth) {
      if (copies.has(object)) run.attempt(depth, 'coercion', () => replace(copies.get(object)));
    },
  });
  walker.walk(type, changes, mode, 0);
  // An instance may lie where no type leads, as in an unknown value.
  for (const copy of copies.values()) {
    const own = isObject(copy) && mode.typeOfInstance(copy);
    if (own) walker.walk(own, copy, mode, 0);
  }
}
