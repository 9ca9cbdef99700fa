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
  field: leaveKeyOut,
  root: omitting,
};

/** A field is left out as an unset one is, so that the names around it stay right. */
function leaveKeyOut({ mode, type, names, layers }: BoundField): void {
  if (mode.options.cycles !== 'omit' || names[0]!.length === 1 || type.primitive) return;
  layers.deflater.push((next) => (value, run, depth, parent) => {
    const json = next(value, run, depth, parent);
    return json === OMITTED ? undefined : json;
  });
}

/** Did the run stop within a value that it had already met on the way there? */
function stoppedInCycle({ trail }: Run): boolean {
  const containers = trail?.filter(isObject);
  return !!containers && new Set(containers).size < containers.length;
}

/** Detecting cycles costs time, so it is done in a second run, on a value that is known to be bad. */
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

function omitting(step: Step, direction: Direction, { options }: Mode): Step {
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

function withoutOmitted(json: unknown): unknown {
  if (isArray(json)) return json.filter((item) => item !== OMITTED).map(withoutOmitted);
  if (!isPlain(json)) return json;
  const kept = Object.entries(json).filter(([, item]) => item !== OMITTED);
  return Object.fromEntries(kept.map(([key, item]) => [key, withoutOmitted(item)]));
}
