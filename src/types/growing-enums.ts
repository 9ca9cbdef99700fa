import { type Converter, formsOfAll, type Scope, wrap } from '../engine/converter.js';
import { Form } from '../engine/form.js';
import { FAIL } from '../engine/run.js';
import type { Step } from '../engine/step.js';
import { enumOf } from './enums.js';
import { number } from './numbers.js';
import { boolean, scalar, string } from './scalars.js';

/** The type of the members that an enum may gain, which are of the same kind as those it has. */
function newMembersOf(values: unknown[]): Converter {
  const kinds = [string, number, boolean].filter((kind) => values.some(kind.is));
  return kinds.length > 1 ? anyOf(kinds) : (kinds[0] ?? string);
}

/** A union of primitives, which spares a small bundle the code that chooses among classes. */
function anyOf(parts: Converter[]): Converter {
  const type = scalar({
    kind: 'union',
    parts,
    expected: [...new Set(parts.map(({ expected }) => expected))].join(' or '),
    form: 0,
    is: (value) => parts.some((part) => part.is(value)),
    // JSON text gives a bigint for a long integer, which only `Number` converts.
    read: (value) =>
      typeof value === 'bigint' && parts.includes(number) ? Number(value) : undefined,
    coerce: (value) => parts.map((part) => part.coerce?.(value)).find((made) => made !== undefined),
  });
  return { ...type, forms: (mode) => formsOfAll(parts, mode) };
}

function growing(known: Converter, others: Converter, replace: (other: unknown) => unknown) {
  const parts = [known, others];

  function inflater(scope: Scope): Step {
    const inflateOther = others.inflater(scope);
    return (value, run, depth) => {
      if (known.is(value)) return value;
      // Another spelling of a known member is no new member.
      const member = scope.coerce ? known.coerce!(value) : undefined;
      if (member !== undefined) return member;
      const other = inflateOther(value, run, depth);
      return other === FAIL || known.is(other) ? other : replace(other);
    };
  }

  return wrap(known, {
    parts,
    inline: known.inline,
    // A blank option in a form is no new member.
    forms: (mode) => known.forms(mode) | (others.forms(mode) & ~Form.empty),
    inflater,
  });
}

/** An enum whose unknown members become `fallback`. */
export const enumWithFallback = (values: unknown[], fallback: unknown): Converter => ({
  ...growing(enumOf([...new Set([...values, fallback])]), newMembersOf(values), () => fallback),
  kind: 'coerce',
});

/** An enum whose unknown members are kept as they came. */
export function openEnum(values: unknown[]): Converter {
  const known = enumOf(values);
  const others = newMembersOf(values);
  const { kind, is, deflater } = anyOf([known, others]);
  return { ...growing(known, others, (other) => other), kind, is, deflater };
}
