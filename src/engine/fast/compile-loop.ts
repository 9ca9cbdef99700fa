import { type Dict, isPlain } from '../../support/objects.js';
import type { LoopParts } from '../parts.js';
import type { Step } from '../step.js';
import { convertCode } from './flat.js';
import { generateStep, TOO_DEEP } from './generate.js';
import { addListCopier } from './plain-lists.js';

const arrayCode = (element: (key: string) => string) => `
  if (!Array.isArray(value) || ${TOO_DEEP}) return walk(value, run, depth, parent);
  const { length } = value, result = new Array(length);
  let ok = true;
  for (let i = 0; i < length; i++) { x = value[i]; ${element('i')} }
  return ok ? result : FAIL;`;

const recordCode = (element: (key: string) => string) => `
  if (!isPlain(value) || ${TOO_DEEP} || Object.hasOwn(value, "__proto__")) {
    return walk(value, run, depth, parent);
  }
  const result = {};
  let ok = true;
  for (const key of Object.keys(value)) {
    if ((x = value[key]) === undefined) continue;
    ${element('key')}
  }
  return ok ? result : FAIL;`;

/** Compiles the step of an array or a record. It falls back to `walk` for an unusual value. */
export function compileLoop(parts: LoopParts): Step | undefined {
  const { over, convert, inline, walk } = parts;
  const values: Dict = { walk, isPlain };
  const element = (key: string) => `
    if (${inline ?? false}) result[${key}] = x;
    else if (${convertCode(convert, 'convert', [key], 'parent', values)} !== FAIL) result[${key}] = x;
    else if (run.shouldStop(value, depth)) return FAIL;
    else ok = false;`;
  const step = generateStep(values, (over === 'array' ? arrayCode : recordCode)(element));
  if (step) addListCopier(step, parts);
  return step;
}

/**
 * Compiles a step that copies a tuple if each element passes its inline test, or else calls `walk`.
 */
export function compileTuple(inlines: string[], walk: Step): Step | undefined {
  const tests = inlines.map((inline, index) => `(x = value[${index}], ${inline})`);
  const fits = [
    `Array.isArray(value) && value.length === ${inlines.length}`,
    `!(${TOO_DEEP})`,
    ...tests,
  ];
  const elements = inlines.map((_, index) => `value[${index}]`);
  return generateStep(
    { walk },
    `return ${fits.join(' && ')} ? [${elements.join()}] : walk(value, run, depth, parent);`,
  );
}
