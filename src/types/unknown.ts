import type { Converter, Mode } from '../engine/converter.js';
import { Form } from '../engine/form.js';
import { FAIL } from '../engine/run.js';
import type { Step } from '../engine/step.js';
import { hasFields, isArray, isMap, isObject, isPlain, isSet } from '../support/objects.js';
import { holdsExactNumbers } from './numbers.js';
import { DESCEND, treeWalker } from './tree-walker.js';

export const visitJSON: Step = (value, run) => {
  if (typeof value === 'bigint') holdsExactNumbers.set(run, true);
  return isArray(value) || isPlain(value) ? DESCEND : value;
};

export const checkDepth = treeWalker(visitJSON);
export const copyJSON = treeWalker(visitJSON, true);

/** Mapped instances are deflated wherever they lie, so that their secrets stay in. */
export function looseDeflater(mode: Mode, copy = mode.options.copies): Step {
  const walk: Step = treeWalker((value, run, depth) => {
    const visited = visitJSON(value, run, depth);
    if (!isObject(visited)) return visited;
    const model = mode.typeOfInstance(visited);
    if (model) return model.deflater({ mode })(value, run, depth);
    if (isSet(value)) return walk([...value], run, depth);
    if (isMap(value)) return walk(Object.fromEntries(value as Map<string, unknown>), run, depth);
    if (!hasFields(value) || value instanceof Date) return value;
    if (typeof value.toJSON !== 'function') return DESCEND;
    const json = run.attempt(depth, 'coercion', () => (value.toJSON as () => unknown)());
    if (json === value) return DESCEND;
    // A Decimal, say, stays what it is. A wrapper gives way to its JSON.
    return isObject(json) ? walk(json, run, depth) : json === FAIL ? FAIL : value;
  }, copy);
  return walk;
}

export const unknown: Converter = {
  kind: 'unknown',
  anything: true,
  expected: 'a value',
  inline: 'x === null || typeof x === "string" || typeof x === "number" || typeof x === "boolean"',
  is: () => true,
  forms: () => Form.any,
  inflater: () => checkDepth,
  deflater: ({ mode }) => looseDeflater(mode),

  element: () => unknown,
};

/** The type of a field that never meets JSON, and so is not even walked. */
export const opaque: Converter = { ...unknown, inflater: () => (value) => value };
