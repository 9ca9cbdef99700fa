import { type Converter, type Scope, wrap } from '../engine/converter.js';
import { Form } from '../engine/form.js';
import type { Direction, Step } from '../engine/step.js';

/** Is null among the values that it was declared with? */
export const isNullable = ({ nonNull, values, choice, parts = [] }: Converter): boolean =>
  !!nonNull || !!values?.includes(null) || (!!choice && parts.some(isNullable));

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
