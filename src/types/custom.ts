import { type Converter, type Scope, wrap } from '../engine/converter.js';
import { Form, formOf } from '../engine/form.js';
import { FAIL, type Run } from '../engine/run.js';
import { services } from '../engine/services.js';
import type { Step } from '../engine/step.js';
import { receptionOf, WRONG_RESULT } from '../support/details.js';
import { hint } from '../support/hints.js';
import { type Message, withOwnMessage } from '../support/wording.js';
import { isMarkedFinished } from './finished-places.js';
import { narrowInteger } from './numbers.js';

type UserFunction = (value: never) => unknown;

export function refined(
  type: Converter,
  test: UserFunction,
  expected: string,
  message?: Message,
): Converter {
  /** `given` is what an issue shows. */
  function judge(answer: unknown, given: unknown, run: Run, depth: number): boolean {
    if (answer) return answer !== FAIL;
    run.unexpected(depth, 'constraint', expected, given, {
      reason: 'refine',
      description: expected,
      ...receptionOf(given),
    });
    withOwnMessage(run.issues.at(-1)!, message);
    return false;
  }

  const passes = (value: unknown, given: unknown, run: Run, depth: number) =>
    judge(run.call(test, value, depth, 'constraint'), given, run, depth);

  const passesOrWarns: typeof passes = (value, given, run, depth) =>
    services.excuseRules!(run, () => passes(value, given, run, depth));

  return wrap(type, {
    narrows: type,
    expected,
    is(value) {
      try {
        return type.is(value) && !!test(value as never);
      } catch {
        return false;
      }
    },
    inflater(scope) {
      const inflate = type.inflater(scope);
      if (scope.finished) return inflate;
      // Where the type takes anything, the test is all that knows the value's kind.
      const isTolerant = scope.mode.options.tolerant && !type.anything;
      const check = isTolerant ? passesOrWarns : passes;
      const walk: Step = (value, run, depth, parent) => {
        const result = inflate(value, run, depth, parent);
        return result !== FAIL && check(result, value, run, depth) ? result : FAIL;
      };
      if (isTolerant) return walk;
      const parts = { convert: inflate, inline: type.inline, test, judge, walk };
      return services.fastPaths?.refinement(parts, scope.mode) ?? walk;
    },
    deflater(scope) {
      const deflate = type.deflater(scope);
      if (!scope.mode.options.validates) return deflate;
      return (value, run, depth, parent) => {
        const json = deflate(value, run, depth, parent);
        return json !== FAIL && passes(value, value, run, depth) ? json : FAIL;
      };
    },
  });
}

export interface CodecFunctions {
  is(value: unknown): boolean;
  inflate: UserFunction;
  deflate: UserFunction;
}

/** Is a value JSON that `wire` is meant to read? A finished value may look the same. */
function wireTest(wire: Converter, { mode, coerce }: Scope): (value: unknown) => boolean {
  const forms = wire.forms(mode);
  return (value) => {
    const form = formOf(value);
    // JSON text gives a bigint only for a long integer.
    if (form === Form.any || (typeof value === 'bigint' && narrowInteger(value) !== value))
      return false;
    return !!(forms & form) || (!!coerce && wire.coerce?.(value) !== undefined);
  };
}

export function codecOf(wire: Converter, functions: CodecFunctions): Converter {
  const inflate = (value: never) => functions.inflate(value);
  const deflate = (value: never) => functions.deflate(value);
  const expected = 'a value that the codec’s is() accepts';
  function is(value: unknown): boolean {
    try {
      return functions.is(value);
    } catch {
      // A test such as `value.kind === 'x'` throws on null, and means no.
      return false;
    }
  }
  const unwrap: Step = (value, run, depth) =>
    is(value)
      ? run.call(deflate, value, depth, 'coercion')
      : run.mismatch(depth, { kind: 'unknown', expected }, value);

  return wrap(wire, {
    unwrap,
    converts: 'codec',
    is,
    forms: (mode) => wire.forms(mode) & ~Form.empty,
    inflater(scope) {
      const read = wire.inflater({ ...scope, finished: false });
      const isWire = wireTest(wire, scope);
      return (value, run, depth, parent) => {
        const mayBeFinished = scope.own || !isWire(value) || isMarkedFinished(run, depth);
        if (mayBeFinished && is(value)) return value;
        let result = read(value, run, depth, parent);
        if (result !== FAIL) result = run.call(inflate, result, depth, 'coercion');
        if (result === FAIL || is(result)) return result;
        return run.unexpected(
          depth,
          'coercion',
          expected,
          result,
          WRONG_RESULT,
          hint('inflate() returned it'),
        );
      };
    },
    deflater(scope) {
      const write = wire.deflater(scope);
      const { asProps } = scope.mode.options;
      return (value, run, depth) => {
        const result = unwrap(value, run, depth);
        const json = result === FAIL ? FAIL : write(result, run, depth);
        // `create` would take such JSON for a finished value.
        return asProps && json !== FAIL && is(json) ? value : json;
      };
    },
  });
}
