import { type ClassTransformOptions, TransformationType } from 'class-transformer';
import { type Converter, FAIL, Form, type Scope, type Step, wrap } from '../types/converter.js';
import type { Run } from '../types/run.js';
import { unknown } from '../types/unknown.js';
import { checkInstances } from './instance-rules.js';
import type { TransformEntry } from './transformer-metadata.js';

const { PLAIN_TO_CLASS, CLASS_TO_PLAIN } = TransformationType;

interface Sided {
  toClassOnly?: boolean;
  toPlainOnly?: boolean;
}

/** Does a decorator count on the way in, or on the way out? With both flags it counts for both. */
export const applies = (options: Sided | undefined, inward: boolean): boolean =>
  !!options &&
  (!!options.toClassOnly === !!options.toPlainOnly || !!options.toClassOnly === inward);

/** Runs the functions of `@Transform`, or is undefined if none applies. */
function chain(entries: TransformEntry[], key: string, inward: boolean, { mode }: Scope) {
  const chosen = entries.filter(
    ({ options }) =>
      applies(options, inward) &&
      (!options.groups?.length || options.groups.some((group) => mode.groups?.includes(group))),
  );
  if (chosen.length === 0) return undefined;
  const options: ClassTransformOptions = { groups: mode.groups && [...mode.groups] };
  const type = inward ? PLAIN_TO_CLASS : CLASS_TO_PLAIN;
  return (value: unknown, obj: unknown, run: Run, depth: number) =>
    chosen.reduce(
      (current, { transformFn }) =>
        current === FAIL
          ? FAIL
          : run.call(
              () => transformFn({ value: current, key, obj, type, options }),
              current,
              depth,
              'coercion',
            ),
      value,
    );
}

/** Which comes first on the way in: `@Type` runs before `@Transform`, and embody's own type after it. */
export type Order = 'type-first' | 'transform-first';

export function transformed(
  type: Converter,
  entries: TransformEntry[],
  key: string,
  order: Order,
  isNested: boolean,
): Converter {
  return wrap('transform', type, {
    forms: () => Form.any,
    inflater(scope) {
      const inflate = type.inflater(scope);
      const convert: Step = (value, run, depth, parent) =>
        value === undefined || value === FAIL ? value : inflate(value, run, depth, parent);
      const transform = chain(entries, key, true, scope);
      if (!transform) return convert;
      return (value, run, depth, parent) => {
        // An assignment or a lazy read has no JSON object around the value.
        const source = run.source ?? { [key]: value };
        let given = value;
        if (order === 'type-first') {
          const { unruled } = run;
          run.unruled = true;
          given = convert(value, run, depth, parent);
          run.unruled = unruled;
        }
        const result = transform(given, source, run, depth);
        // Rules judge what the function returns: its instances here, and plain objects as they inflate.
        if (!run.unruled) checkInstances(result, scope.mode, run, depth);
        return order === 'type-first' && !isNested ? result : convert(result, run, depth, parent);
      };
    },
    deflater(scope) {
      const deflate = type.deflater(scope);
      const asItIs = unknown.deflater(scope);
      const transform = chain(entries, key, false, scope);
      return (value, run, depth, parent) => {
        const result = transform ? transform(value, parent, run, depth) : value;
        if (result === undefined || result === FAIL) return result;
        // `@Type` still hides what its class excludes, in plain rows too.
        const isTyped = order === 'type-first' || result === value || type.is(result);
        return (isTyped ? deflate : asItIs)(result, run, depth);
      };
    },
    schema: (scope) =>
      chain(entries, key, !scope.output, scope) && scope.output ? {} : type.schema(scope),
    inner: undefined,
  });
}

/** `@Expose` on a method writes what the method returns. */
export const called = (type: Converter): Converter =>
  wrap('method', type, {
    deflater(scope) {
      const deflate = type.deflater(scope);
      return (method, run, depth, self) => {
        const result = run.attempt(depth, 'coercion', () =>
          typeof method === 'function' ? (method.call(self) as unknown) : method,
        );
        return result === FAIL || result === undefined ? result : deflate(result, run, depth, self);
      };
    },
  });
