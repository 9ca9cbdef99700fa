import { type Converter, type Scope, wrap } from '../engine/converter.js';
import { Form } from '../engine/form.js';
import type { Direction, Step } from '../engine/step.js';

/** True if the type was declared with null among its values, or is a refinement of one that was. */
export function isNullable({ nonNull, values, narrows, choice, parts = [] }: Converter): boolean {
  if (nonNull ?? values?.includes(null)) return true;
  return narrows ? isNullable(narrows) : !!choice && parts.some(isNullable);
}

export function orNull(type: Converter): Converter {
  const step =
    (direction: Direction) =>
    (scope: Scope): Step => {
      const convert = type[direction](scope);
      return (value, run, depth, parent) =>
        value === null ? null : convert(value, run, depth, parent);
    };
  return wrap(type, {
    kind: 'nullable',
    nonNull: type,
    primitive: type.primitive,
    expected: `${type.expected} or null`,
    inline: `x === null${type.inline ? ` || ${type.inline}` : ''}`,
    is: (value) => value === null || type.is(value),
    forms: (mode) => type.forms(mode) | Form.null,
    inflater: step('inflater'),
    deflater: step('deflater'),
  });
}
