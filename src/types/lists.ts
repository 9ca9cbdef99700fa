import { isArray, isSet } from '../support/objects.js';
import {
  ADD_COERCE,
  type Converter,
  type Direction,
  FAIL,
  Form,
  formOf,
  type Scope,
  type Step,
} from './converter.js';

/** A container's scope as its elements see it. */
export const inside = (scope: Scope): Scope => ({ ...scope, coerced: false });

/** Converts each element of an array into a new one. */
export const eachElement =
  (stepAt: (index: number) => Step): Step =>
  (value, run, depth, parent) => {
    if (depth >= run.maxDepth) return run.tooDeep(value, depth);
    const items = value as unknown[];
    const result = [];
    let ok = true;
    for (let index = 0; index < items.length; index++) {
      run.path[depth] = index;
      const item = stepAt(index)(items[index], run, depth + 1, parent);
      if (item !== FAIL) result.push(item);
      else if (run.stops(value, depth)) return FAIL;
      else ok = false;
    }
    return ok ? result : FAIL;
  };

function listStep(element: Converter, direction: Direction, scope: Scope): Step {
  const convert = element[direction](inside(scope));
  const each = eachElement(() => convert);
  return scope.mode.loop(convert, element.inline, (value, run, depth, parent) => {
    if (isArray(value)) return each(value, run, depth, parent);
    if (isSet(value)) {
      const result = each([...value], run, depth, parent);
      // The trail must hold the set itself for a cycle through it to show.
      if (result === FAIL) run.stops(value, depth);
      return result;
    }
    const coercible = direction === 'inflater' && value !== undefined && !scope.coerced;
    if (coercible && scope.coerce) {
      if (value === null) return [];
      const item = convert(value, run, depth, parent);
      return item === FAIL ? FAIL : [item];
    }
    const fits =
      coercible &&
      (value === null ||
        (element.forms(scope.mode) & formOf(value)) > 0 ||
        element.coerce?.(value) !== undefined);
    return run.mismatch(depth, 'an array', value, fits && ADD_COERCE);
  });
}

export const arrayOf = (element: Converter): Converter => ({
  kind: 'array',
  expected: 'an array',
  parts: [element],
  is: (value) => isArray(value) && [...value].every((item) => element.is(item)),
  forms: () => Form.array,
  inflater: (scope) => listStep(element, 'inflater', scope),
  deflater: (scope) => listStep(element, 'deflater', scope),
  schema: (scope) => ({ type: 'array', items: element.schema(scope) }),
  element: () => element,
});

export function setOf(element: Converter): Converter {
  const array = arrayOf(element);
  return {
    ...array,
    kind: 'set',
    is: (value) => isSet(value) && array.is([...value]),
    inflater(scope) {
      const inflate = array.inflater(scope);
      return (value, run, depth, parent) => {
        const items = inflate(value, run, depth, parent);
        return items === FAIL ? FAIL : new Set(items as unknown[]);
      };
    },
  };
}

export function tupleOf(parts: Converter[]): Converter {
  const { length } = parts;
  const expected = `an array of length ${length}`;
  const fits = (value: unknown): value is unknown[] => isArray(value) && value.length === length;
  const step =
    (direction: Direction) =>
    (scope: Scope): Step => {
      const steps = parts.map((part) => part[direction](inside(scope)));
      const each = eachElement((index) => steps[index]!);
      return (value, run, depth, parent) =>
        fits(value)
          ? each(value, run, depth, parent)
          : run.mismatch(depth, expected, value, isArray(value) && `its length is ${value.length}`);
    };
  return {
    kind: 'tuple',
    expected,
    parts,
    is: (value) => fits(value) && parts.every((part, index) => part.is(value[index])),
    forms: () => Form.array,
    inflater: step('inflater'),
    deflater: step('deflater'),
    schema(scope) {
      const items = parts.map((part) => part.schema(scope));
      const key = scope.target === 'draft-2020-12' ? 'prefixItems' : 'items';
      // OpenAPI 3.0 has no tuples.
      const byPlace = { [key]: scope.target === 'openapi-3.0' ? { anyOf: items } : items };
      return { type: 'array', ...(length > 0 && byPlace), minItems: length, maxItems: length };
    },
    element: (index) => parts[index as number],
  };
}
