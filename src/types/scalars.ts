import type { Converter, Kind } from '../engine/converter.js';
import { Form } from '../engine/form.js';
import type { Run } from '../engine/run.js';
import { services } from '../engine/services.js';
import type { Direction, Step } from '../engine/step.js';
import type { Traits } from '../engine/traits.js';
import { hint, type Remark } from '../support/hints.js';
import { tagOf } from '../support/objects.js';

export const ADD_COERCE = /* @__PURE__ */ hint('add @Coerce to convert it');

/** A type with no types inside it. `read` and `coerce` give undefined for what they do not take. */
export interface Scalar<T> extends Traits {
  kind: Kind;
  expected: string;
  form: number;
  parts?: Converter[];
  inline?: string;
  is(value: unknown): boolean;
  /** Inflates the JSON form. */
  read?(value: unknown, run: Run, depth: number): unknown;
  /** The standard coercion. */
  coerce?(value: unknown): unknown;
  /** Why a value was refused, where that is not plain to see. */
  remark?(value: unknown): Remark;
  write?(value: T, run: Run): unknown;
}

/** `general`, behind a quicker step for the type's usual values if the bundle has one. */
export const quickly = (type: Traits, direction: Direction, general: Step): Step =>
  services.quickStep?.(type, direction, general) ?? general;

/** The kinds whose values `toProps` leaves as they are. */
const KEPT_IN_PROPS: Kind[] = ['date', 'bigint', 'bytes'];

export function scalar<T>(rules: Scalar<T>): Converter {
  const { is, read, coerce, remark, write } = rules;
  const inflater: Converter['inflater'] = (scope) => (value, run, depth) => {
    if (is(value)) return value;
    const inflated = read?.(value, run, depth);
    if (inflated !== undefined) return inflated;
    const coerced = coerce?.(value);
    if (coerced === undefined) return run.mismatch(depth, type, value, remark?.(value));
    if (scope.coerce) return coerced;
    return run.mismatch(depth, type, value, !scope.coerced && ADD_COERCE);
  };
  const check: Step = (value, run, depth) => (is(value) ? value : run.mismatch(depth, type, value));
  const deflate: Step = (value, run, depth) => {
    if (!is(value)) return run.mismatch(depth, type, value);
    return write ? write(value as T, run) : value;
  };
  const type: Converter = {
    ...rules,
    forms: () => rules.form,
    inflater: (scope) => quickly(rules, 'inflater', inflater(scope)),
    deflater({ mode }) {
      const isKept = mode.options.asProps && KEPT_IN_PROPS.includes(rules.kind);
      return isKept ? check : quickly(rules, 'deflater', deflate);
    },
  };
  return type;
}

/** Past 2^53, `JSON.parse` keeps only the first digits of an integer. */
const isRounded = (value: unknown) => Number.isInteger(value) && !Number.isSafeInteger(value);

export const ROUNDED = /* @__PURE__ */ hint(
  'it may have been rounded, so give Mapper.parse the text',
);

export const string = scalar({
  kind: 'string',
  primitive: true,
  expected: 'a string',
  form: Form.string | Form.empty,
  inline: 'typeof x === "string"',
  is: (value) => typeof value === 'string',
  coerce(value) {
    const isExact = Number.isFinite(value) && !isRounded(value);
    return isExact || typeof value === 'boolean' || typeof value === 'bigint'
      ? String(value)
      : undefined;
  },
  remark: (value) => isRounded(value) && ROUNDED,
});

export const boolean = scalar({
  kind: 'boolean',
  primitive: true,
  expected: 'a boolean',
  form: Form.boolean,
  inline: 'typeof x === "boolean"',
  is: (value) => typeof value === 'boolean',
  coerce(value) {
    if (typeof value !== 'string' && typeof value !== 'number') return undefined;
    const words = /^(?:(true|yes|on|1)|false|no|off|0)$/i.exec(String(value).trim());
    return words ? !!words[1] : undefined;
  },
});

/** Parses text with `parse`, which throws on what it does not take. */
export const fromText = (parse: (text: string) => unknown) => (value: unknown) => {
  try {
    return typeof value === 'string' ? parse(value) : undefined;
  } catch {
    return undefined;
  }
};

export const url = scalar<URL>({
  kind: 'url',
  expected: 'an absolute URL',
  form: Form.string,
  is: (value) => typeof value === 'object' && (value instanceof URL || tagOf(value) === 'URL'),
  read: fromText((text) => new URL(text)),
  write: (value) => value.href,
});
