import type { Converter } from '../engine/converter.js';
import { Form, formOf } from '../engine/form.js';
import { listOf } from '../support/excerpt.js';
import { type Dict, isArray } from '../support/objects.js';
import { numberFromText } from './numbers.js';
import { boolean, scalar } from './scalars.js';

/** The values of a list or a TypeScript enum, without a numeric enum's names. */
export function enumValues(source: object): unknown[] {
  if (isArray(source)) return [...source];
  const isReverse = (key: string, name: unknown) =>
    (source as Dict)[name as string] === Number(key) && String(Number(key)) === key;
  return Object.entries(source as Dict).flatMap(([key, value]) =>
    isReverse(key, value) ? [] : [value],
  );
}

export function enumOf(values: unknown[]): Converter {
  const members = new Set(values);
  const tests = values.map((value) => `x === ${JSON.stringify(value)}`);
  return scalar({
    kind: 'enum',
    values,
    expected: (values.length > 1 ? 'one of ' : '') + listOf(values),
    form: values.reduce<number>(
      (all, value) => all | (value === '' ? Form.empty : 0) | formOf(value),
      0,
    ),
    // Past these, the Set is quicker.
    inline: tests.slice(0, 32).join(' || '),
    is: (value) => members.has(value),
    coerce(value) {
      if (typeof value !== 'string') return undefined;
      const number = numberFromText(value);
      const text = value.toLowerCase();
      const matches = values.filter((member) =>
        typeof member === 'number' ? member === number : String(member).toLowerCase() === text,
      );
      if (matches.length > 0) return matches.length === 1 ? matches[0] : undefined;
      // A ticked box sends "on".
      const state = boolean.coerce!(value);
      return members.has(state) ? state : undefined;
    },
  });
}

export const isLiteral = (value: unknown): boolean =>
  value === null ||
  Number.isFinite(value) ||
  typeof value === 'string' ||
  typeof value === 'boolean';
