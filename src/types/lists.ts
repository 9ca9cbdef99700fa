import type { Converter, Scope } from '../engine/converter.js';
import { AN_ARRAY } from '../engine/expectation.js';
import { Form, formOf } from '../engine/form.js';
import type { LoopParts } from '../engine/parts.js';
import { FAIL, OMITTED } from '../engine/run.js';
import { services } from '../engine/services.js';
import type { Direction, Step } from '../engine/step.js';
import { isArray, isSet } from '../support/objects.js';
import { isNullable } from './nullable.js';
import { ADD_COERCE } from './scalars.js';
import { containerInflater } from './tolerance.js';

/** The step for a container's elements. Under standard coercions, a blank one is null if it may be. */
export function elementStep(element: Converter, direction: Direction, scope: Scope): Step {
  const convert = element[direction]({ ...scope, coerced: false });
  const takesBlanks = direction === 'inflater' && scope.coerce && isNullable(element);
  if (!takesBlanks || element.forms(scope.mode) & Form.empty) return convert;
  return (value, run, depth, parent) => (value === '' ? null : convert(value, run, depth, parent));
}

/** Converts each element of an array into a new one. */
export const eachElement =
  (stepAt: (index: number) => Step): Step =>
  (value, run, depth, parent) => {
    const early = depth >= run.maxDepth && run.atLimit(value, depth);
    if (early) return early;
    const items = value as unknown[];
    const result = [];
    let ok = true;
    for (let index = 0; index < items.length; index++) {
      run.path[depth] = index;
      const item = stepAt(index)(items[index], run, depth + 1, parent);
      if (item !== FAIL) result.push(item);
      else if (run.shouldStop(value, depth)) return FAIL;
      else ok = false;
    }
    return ok ? result : FAIL;
  };

function listStep(element: Converter, direction: Direction, scope: Scope): Step {
  const convert = elementStep(element, direction, scope);
  const each = eachElement(() => convert);
  const walk: Step = (value, run, depth, parent) => {
    if (isArray(value)) return each(value, run, depth, parent);
    if (isSet(value)) {
      const result = step([...value], run, depth, parent);
      // The trail must hold the set itself for a cycle through it to show.
      if (result === FAIL) run.shouldStop(value, depth);
      return result;
    }
    const coercible = direction === 'inflater' && value !== undefined && !scope.coerced;
    if (coercible && scope.coerce) {
      const items = value === null ? [] : services.indexedList?.(value, element, scope.mode);
      if (items) return each(items, run, depth, parent);
      const item = convert(value, run, depth, parent);
      return item === FAIL ? FAIL : [item];
    }
    const fits =
      coercible &&
      (value === null ||
        (element.forms(scope.mode) & formOf(value)) > 0 ||
        element.coerce?.(value) !== undefined);
    return run.mismatch(depth, AN_ARRAY, value, fits && ADD_COERCE);
  };
  const { inline, primitive: isPrimitive } = element;
  const loop: LoopParts = { over: 'array', convert, inline, isPrimitive, walk };
  const step = services.fastPaths?.loop(loop, scope.mode) ?? walk;
  return step;
}

export const arrayOf = (element: Converter): Converter => ({
  kind: 'array',
  container: 'json',
  expected: 'an array',
  parts: [element],
  is: (value) => isArray(value) && [...value].every((item) => element.is(item)),
  forms: () => Form.array,
  inflater: (scope) =>
    containerInflater(element, [], scope, (each) => listStep(each, 'inflater', scope)),
  deflater: (scope) => listStep(element, 'deflater', scope),

  element: () => element,
});

export function setOf(element: Converter): Converter {
  const array = arrayOf(element);
  return {
    ...array,
    container: 'collection',
    is: (value) => isSet(value) && array.is([...value]),
    inflater(scope) {
      const inflate = array.inflater(scope);
      return (value, run, depth, parent) => {
        const items = inflate(value, run, depth, parent);
        return isArray(items) ? new Set(items) : items;
      };
    },
  };
}

/** An element that is left out must not move the others. */
const keepingPlace =
  (step: Step): Step =>
  (value, run, depth, parent) => {
    const result = step(value, run, depth, parent);
    return result === OMITTED ? null : result;
  };

export function tupleOf(parts: Converter[]): Converter {
  const { length } = parts;
  const expected = `an array of length ${length}`;
  const fits = (value: unknown): value is unknown[] => isArray(value) && value.length === length;
  const step =
    (direction: Direction) =>
    (scope: Scope): Step => {
      const steps = parts.map((part) => keepingPlace(elementStep(part, direction, scope)));
      const each = eachElement((index) => steps[index]!);
      const coerces = direction === 'inflater' && scope.coerce && !scope.coerced;
      const walk: Step = (given, run, depth, parent) => {
        const value = (coerces && services.indexedList?.(given, undefined, scope.mode)) || given;
        if (fits(value)) return each(value, run, depth, parent);
        return run.mismatch(
          depth,
          { kind: 'tuple', expected, parts },
          value,
          isArray(value) && `its length is ${value.length}`,
        );
      };
      const inlines = parts.flatMap(({ inline }) => inline ?? []);
      return (
        (inlines.length === length && services.fastPaths?.tuple(inlines, walk, scope.mode)) || walk
      );
    };
  return {
    kind: 'tuple',
    expected,
    parts,
    is: (value) => fits(value) && parts.every((part, index) => part.is(value[index])),
    forms: () => Form.array,
    inflater: step('inflater'),
    deflater: step('deflater'),

    element: (index) => parts[Number(index)],
  };
}
