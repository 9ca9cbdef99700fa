import { generateStep, TOO_DEEP } from './generate.js';
import type { Step } from './step.js';

/** A quicker `walk` over an array, whose elements `convert` takes and `inline` may pass. */
export const compileLoop = (convert: Step, inline: string | undefined, walk: Step) =>
  generateStep(
    { convert, walk },
    `if (!Array.isArray(value) || ${TOO_DEEP}) return walk(value, run, depth, parent);
    const { length } = value, result = new Array(length);
    let ok = true;
    for (let i = 0; i < length; i++) {
      x = value[i];
      if (${inline ?? false}) result[i] = x;
      else if (path[depth] = i, (x = convert(x, run, depth + 1, parent)) !== FAIL) result[i] = x;
      else if (run.shouldStop(value, depth)) return FAIL;
      else ok = false;
    }
    return ok ? result : FAIL;`,
  );
