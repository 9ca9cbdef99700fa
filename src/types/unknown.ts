import { hasFields, isArray, isObject, isPlain } from '../support/objects.js';
import { type Converter, Form, type Mode, type Step } from './converter.js';
import { DESCEND, treeWalker } from './tree-walker.js';

export const visitJSON: Step = (value, run) => {
  if (typeof value === 'bigint') run.exact = true;
  return isArray(value) || isPlain(value) ? DESCEND : value;
};

export const checkDepth = treeWalker(visitJSON);
export const copyJSON = treeWalker(visitJSON, true);

/** Mapped instances are deflated wherever they lie, so that their secrets stay in. */
const deflater = (mode: Mode) =>
  treeWalker((value, run, depth) => {
    const visited = visitJSON(value, run, depth);
    if (!isObject(visited)) return visited;
    const model = mode.modelOf(visited);
    if (model) return model.deflater({ mode })(value, run, depth);
    return hasFields(value) && !('toJSON' in value) ? DESCEND : value;
  }, mode.lossless);

export const unknown: Converter = {
  kind: 'unknown',
  expected: 'a value',
  inline: 'x === null || typeof x === "string" || typeof x === "number" || typeof x === "boolean"',
  is: () => true,
  forms: () => Form.any,
  inflater: () => checkDepth,
  deflater: ({ mode }) => deflater(mode),
  schema: () => ({}),
  element: () => unknown,
};

/** The type of a field that never meets JSON, and so is not even walked. */
export const opaque: Converter = { ...unknown, inflater: () => (value) => value };
