import type { Converter, Scope } from '../engine/converter.js';
import { AN_OBJECT } from '../engine/expectation.js';
import { Form } from '../engine/form.js';
import type { LoopParts } from '../engine/parts.js';
import { FAIL, type Run } from '../engine/run.js';
import { services } from '../engine/services.js';
import type { Direction, Step } from '../engine/step.js';
import { type Dict, isArray, isMap, isPlain, put } from '../support/objects.js';
import { elementStep } from './lists.js';
import { ADD_COERCE } from './scalars.js';
import { containerInflater } from './tolerance.js';

/** Converts a key, or reports on `run` and gives `FAIL`. */
export type KeyStep = (key: unknown, run: Run, depth: number) => unknown;

interface EntriesOptions {
  toMap?: boolean;
  /** Gives the step for the keys of one object or Map. */
  keyStepFor?: (container: object) => KeyStep;
}

const textKey: KeyStep = (key, run, depth) =>
  typeof key === 'string'
    ? key
    : run.mismatch(depth, { kind: 'string', expected: 'a string for each key' }, key);

export function entriesStep(
  element: Converter,
  direction: Direction,
  scope: Scope,
  options?: EntriesOptions,
): Step {
  const make = (each: Converter) => eachEntry(each, direction, scope, options);
  return direction === 'inflater' ? containerInflater(element, {}, scope, make) : make(element);
}

function eachEntry(
  element: Converter,
  direction: Direction,
  scope: Scope,
  { toMap, keyStepFor }: EntriesOptions = {},
): Step {
  const convert = elementStep(element, direction, scope);
  const walk: Step = (value, run, depth, parent) => {
    const result: Dict | Map<unknown, unknown> = toMap ? new Map() : {};
    const fromMap = !isPlain(value);
    if (fromMap && !isMap(value)) {
      // PHP writes an empty map as [].
      const isEmpty =
        direction === 'inflater' && (value === null || (isArray(value) && !value.length));
      if (isEmpty && scope.coerce) return result;
      return run.mismatch(depth, AN_OBJECT, value, isEmpty && !scope.coerced && ADD_COERCE);
    }
    const early = depth >= run.maxDepth && run.atLimit(value, depth);
    if (early) return early;
    const map = value as Map<string, unknown>;
    const convertKey = keyStepFor?.(value) ?? textKey;
    let ok = true;
    for (const given of fromMap ? [...map.keys()] : Object.keys(value)) {
      let item = fromMap ? map.get(given) : value[given];
      if (item === undefined) continue;
      run.path[depth] = given;
      const key = convertKey(given, run, depth + 1);
      item = key === FAIL ? FAIL : convert(item, run, depth + 1, parent);
      if (item === FAIL) {
        if (run.shouldStop(value, depth)) return FAIL;
        ok = false;
      } else if (toMap) (result as Map<unknown, unknown>).set(key, item);
      else put(result as Dict, key as string, item);
    }
    return ok ? result : FAIL;
  };
  const loop: LoopParts = { over: 'record', convert, inline: element.inline, walk };
  return (!toMap && !keyStepFor && services.fastPaths?.loop(loop, scope.mode)) || walk;
}

export const recordOf = (element: Converter): Converter => ({
  kind: 'record',
  container: 'json',
  expected: 'an object',
  parts: [element],
  is: (value) => isPlain(value) && Object.values(value).every((item) => element.is(item)),
  forms: () => Form.object,
  inflater: (scope) => entriesStep(element, 'inflater', scope),
  deflater: (scope) => entriesStep(element, 'deflater', scope),

  element: () => element,
});

export const mapOf = (element: Converter): Converter => ({
  ...recordOf(element),
  container: 'collection',
  is: (value) => isMap(value) && [...value.values()].every((item) => element.is(item)),
  inflater: (scope) => entriesStep(element, 'inflater', scope, { toMap: true }),
});
