import type { RefinementParts } from '../parts.js';
import type { Step } from '../step.js';
import { generateStep } from './generate.js';

/**
 * Compiles the step of a refined type. The user's test gets its own call site, so V8 can inline it.
 */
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
