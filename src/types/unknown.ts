import type { Converter, Mode } from '../engine/converter.js';
import { FAIL, type Run } from '../engine/run.js';
import type { Step } from '../engine/step.js';
import { hasFields, isMap, isObject, isSet } from '../support/objects.js';
import { quickly } from './scalars.js';
import { opaque } from './stand-ins.js';
import { checkDepth, DESCEND, treeWalker, visitJSON } from './tree-walker.js';

/** A Map's keys may be any values, so some have no text, or the same text. */
function objectOf(map: Map<string, unknown>, run: Run, depth: number): unknown {
  const object = run.attempt(depth, 'coercion', () => Object.fromEntries(map));
  if (object === FAIL || Object.keys(object).length === map.size) return object;
  return run.fail(depth, 'constraint', 'each key needs a text of its own', {
    reason: 'duplicate_key',
  });
}

/** Mapped instances are deflated wherever they lie, so that their secrets stay in. */
export function looseDeflater(mode: Mode, copy = mode.options.copies): Step {
  const walk: Step = treeWalker((value, run, depth) => {
    const visited = visitJSON(value, run, depth);
    if (!isObject(visited)) return visited;
    const type = mode.typeOfInstance(visited);
    if (type) return type.deflater({ mode })(value, run, depth);
    if (isSet(value)) return walk([...value], run, depth);
    if (isMap(value)) {
      const object = objectOf(value as Map<string, unknown>, run, depth);
      return object === FAIL ? FAIL : walk(object, run, depth);
    }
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
  ...opaque,

  inflater: () => quickly(unknown, 'inflater', checkDepth),
  deflater({ mode }) {
    const deflate = looseDeflater(mode);
    return mode.options.copies ? deflate : quickly(unknown, 'deflater', deflate);
  },

  element: () => unknown,
};
