import type { Scope } from '../engine/converter.js';
import type { ClassProgram } from '../engine/program.js';
import { FAIL } from '../engine/run.js';
import type { Direction, Step } from '../engine/step.js';
import { get, hasFields } from '../support/objects.js';

// What a class does besides, as one of several alternatives. Its mode then has the option `trial`.

export function onTrial(
  step: Step,
  direction: Direction,
  program: ClassProgram,
  scope: Scope,
): Step {
  // A step that can do without a run calls no function of the user's, and goes only so deep.
  if (direction === 'inflater') return step.tryWithoutRun ? step : onlyOnce(step);
  if (scope.partial) return step;
  return Object.assign(ifComplete(step, program), { tryWithoutRun: step.tryWithoutRun });
}

const onlyOnce =
  (inflate: Step): Step =>
  (value, run, depth) =>
    run.memo
      ? run.once([inflate, value], depth, inflate.bind(undefined, value, run, depth))
      : inflate(value, run, depth);

/** Its fields are all that tell which class a plain copy was made from. */
const ifComplete =
  (deflate: Step, { target, fields }: ClassProgram): Step =>
  (value, run, depth) => {
    const lacking =
      !(value instanceof target) &&
      hasFields(value) &&
      fields.find((field) => field.writes && get(value, field.key) === undefined && field.required);
    if (!lacking) return deflate(value, run, depth);
    lacking.reportMissing({}, run, depth);
    return FAIL;
  };
