import { hasFields, isArray, isMap, isObject, isPlain, isSet } from '../support/objects.js';
import { type Converter, FAIL, Form, type Mode, type Step } from './converter.js';
import { DESCEND, treeWalker } from './tree-walker.js';

export const visitJSON: Step = (value, run) => {
  if (typeof value === 'bigint') run.exact = true;
  return isArray(value) || isPlain(value) ? DESCEND : value;
};

export const checkDepth = treeWalker(visitJSON);
export const copyJSON = treeWalker(visitJSON, true);

/** Mapped instances are deflated wherever they lie, so that their secrets stay in. */
export function looseDeflater(mode: Mode, copy = mode.lossless): Step {
  const walk: Step = treeWalker((value, run, depth) => {
    const visited = visitJSON(value, run, depth);
    if (!isObject(visited)) return visited;
    const model = mode.modelOf(visited);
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
  expected: 'a value',
  inline: 'x === null || typeof x === "string" || typeof x === "number" || typeof x === "boolean"',
  is: () => true,
  forms: () => Form.any,
  inflater: () => checkDepth,
  deflater: ({ mode }) => looseDeflater(mode),
  schema: () => ({}),
  element: () => unknown,
};

/** The type of a field that never meets JSON, and so is not even walked. */
export const opaque: Converter = { ...unknown, inflater: () => (value) => value };
