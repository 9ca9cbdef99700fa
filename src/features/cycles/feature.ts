import type { Mode } from '../../engine/converter.js';
import { CONTAINS_ITSELF, FAIL, OMITTED, type Run } from '../../engine/run.js';
import type { Direction, Step } from '../../engine/step.js';
import type { BoundField } from '../../metadata/bound-field.js';
import type { Feature } from '../../metadata/feature.js';
import { isArray, isObject, isPlain } from '../../support/objects.js';
import { watchForCycles } from './ancestors.js';

/** Reports a value that contains itself once, or under `cycles: 'omit'` leaves the cycle out. */
export const cyclesFeature: Feature = {
  name: 'cycles',
  services: { reportCycle },
  field: treatOmittedAsUnset,
  root: withCyclesOmitted,
};

/**
 * Under `cycles: 'omit'`, deflates a cycle in a nested name or a flattened field to undefined, as
 * if the field were unset, so that the keys around it stay right.
 */
function treatOmittedAsUnset({ mode, type, names, layers }: BoundField): void {
  if (mode.options.cycles !== 'omit' || names[0]!.length === 1 || type.primitive) return;
  layers.deflater.push((next) => (value, run, depth, parent) => {
    const json = next(value, run, depth, parent);
    return json === OMITTED ? undefined : json;
  });
}

/** True if the run stopped inside a value that contains itself. */
function stoppedInCycle({ trail }: Run): boolean {
  const containers = trail?.filter(isObject);
  return !!containers && new Set(containers).size < containers.length;
}

/**
 * If the run stopped in a cycle, runs again with detection on, and reports the first cycle.
 * Detection is slow, so it is used only on a value that is known to be bad.
 */
function reportCycle(run: Run, runAgain: () => unknown): void {
  if (!stoppedInCycle(run)) return;
  run.issues.length = run.tasks.length = 0;
  run.trail = undefined;
  run.isTooDeep = false;
  watchForCycles(run, (depth) => run.fail(depth, 'cycle', CONTAINS_ITSELF, { reason: 'object' }));
  runAgain();
  // A graph may have many cycles, and one issue is enough.
  const [, ...repeats] = run.issues.filter(({ message }) => message === CONTAINS_ITSELF);
  for (const repeat of repeats) run.issues.splice(run.issues.indexOf(repeat), 1);
}

/** Wraps a root deflater so that it leaves cycles out, under `cycles: 'omit'`. */
function withCyclesOmitted(step: Step, direction: Direction, { options }: Mode): Step {
  if (options.cycles !== 'omit' || direction !== 'deflater') return step;
  return (value, run, depth) => {
    let omits = false;
    const { maxDepth, atLimit } = run;
    watchForCycles(run, () => {
      omits = true;
      return OMITTED;
    });
    const json = step(value, run, depth);
    Object.assign(run, { maxDepth, atLimit });
    return omits && json !== FAIL ? withoutOmitted(json) : json;
  };
}

/** Returns a copy of the JSON without the elements and keys whose value is `OMITTED`. */
function withoutOmitted(json: unknown): unknown {
  if (isArray(json)) return json.filter((item) => item !== OMITTED).map(withoutOmitted);
  if (!isPlain(json)) return json;
  const kept = Object.entries(json).filter(([, item]) => item !== OMITTED);
  return Object.fromEntries(kept.map(([key, item]) => [key, withoutOmitted(item)]));
}
