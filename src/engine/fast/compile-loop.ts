import type { LoopParts } from '../parts.js';
import { generateStep, TOO_DEEP } from './generate.js';

export const compileLoop = ({ convert, inline, walk }: LoopParts) =>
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
