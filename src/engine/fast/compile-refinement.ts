import type { RefinementParts } from '../parts.js';
import type { Step } from '../step.js';
import { generateStep } from './generate.js';

/** The test is called from a place of its own, so that the engine can inline it. */
export const compileRefinement = ({ inline, ...values }: RefinementParts): Step | undefined =>
  generateStep(
    values,
    `if (run.memo) return walk(value, run, depth, parent);
    x = value;
    if (!(${inline ?? false}) && (x = convert(value, run, depth, parent)) === FAIL) return x;
    let answer;
    try { answer = test(x); } catch (cause) { return run.caught(depth, "constraint", cause); }
    if (answer === true) return x;
    return judge(run.unlessPromise(answer, test, depth, "constraint"), value, run, depth) ? x : FAIL;`,
  );
