import { boundClassOf } from '../../calls/instances.js';
import { runStep } from '../../calls/perform.js';
import type { Settings } from '../../calls/settings.js';
import { type Converter, isMappedInstance } from '../../engine/converter.js';
import { Run } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { type Dict, isObject } from '../../support/objects.js';
import { classType, partialOf } from '../../types/classes.js';
import { makeGraphWalker } from '../references/walk.js';
import { getChanges } from '../updates/changes.js';
import { applyChangesToCopy } from './changes.js';
import { Copier } from './copier.js';

/**
 * Returns a deep copy of an instance, with `changes`, keyed by property name, validated and
 * applied.
 */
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
  if (run.issues.length === 0) copier.reportAllLostState();
  if (run.issues.length > 0) return run.finish(copy);

  const given = changes === undefined ? changes : copyChanges(changes, boundClass, copier);
  if (copier.hasReferences) redirectReferencesToCopies(type, given, copier);
  const result = given === undefined ? copy : applyChangesToCopy(copy as Dict, given, run, mode);
  copier.recordCopy(original, result);
  copier.freezeCopies();
  return run.finish(result);
}

/** Deep-copies the changes, since they may hold parts of the original. */
function copyChanges(changes: unknown, boundClass: BoundClass, copier: Copier): unknown {
  const { run, mode } = copier;
  const values = isMappedInstance(changes, mode)
    ? getChanges(changes, boundClass, run, 0)
    : changes;
  return copier.copy(partialOf(classType(boundClass.target)), values, 0);
}

/** Points each reference to a copied object at its copy. Other references stay as they are. */
function redirectReferencesToCopies(
  type: Converter,
  changes: unknown,
  { run, mode, copies }: Copier,
): void {
  const walker = makeGraphWalker(run, {
    reference(_, object, replace, depth) {
      if (copies.has(object)) run.attempt(depth, 'coercion', () => replace(copies.get(object)));
    },
  });
  if (changes !== undefined) walker.walk(partialOf(type), changes, mode, 0);
  // An instance may lie where no type leads, as in an unknown value.
  for (const copy of copies.values()) {
    const own = isObject(copy) && mode.typeOfInstance(copy);
    if (own) walker.walk(own, copy, mode, 0);
  }
}
