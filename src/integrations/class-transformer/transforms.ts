import type { ClassTransformOptions, TransformationType } from 'class-transformer';
import { perform } from '../../calls/perform.js';
import { type Converter, type Scope, wrap } from '../../engine/converter.js';
import { Form } from '../../engine/form.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { unconstrainedSchema } from '../../features/json-schema/keywords.js';
import { withSchema } from '../../features/json-schema/scope.js';
import { checkInstances } from '../../features/rules/check-instances.js';
import { ruleTiming } from '../../features/rules/deferred.js';
import { isObject, isPromise } from '../../support/objects.js';
import { orNull } from '../../types/nullable.js';
import { unknown } from '../../types/unknown.js';
import { callTransform } from './call-transform.js';
import { handleOtherKeys } from './other-keys.js';
import type { TransformEntry } from './transformer-metadata.js';

// The values of class-transformer's enum, which is not imported so that nothing loads.
const PLAIN_TO_CLASS = 0 as TransformationType;
const CLASS_TO_PLAIN = 1 as TransformationType;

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
  const { groups } = mode.options;
  const passesPromises = !inward && !!mode.options.passesPromises;
  const chosen = entries.filter(
    ({ options }) =>
      applies(options, inward) &&
      (!options.groups?.length || options.groups.some((group) => groups?.includes(group))),
  );
  if (chosen.length === 0) return undefined;
  const options: ClassTransformOptions = { groups: groups && [...groups] };
  const type = inward ? PLAIN_TO_CLASS : CLASS_TO_PLAIN;
  return (given: unknown, obj: unknown, run: Run, depth: number) => {
    let value = given;
    for (const { transformFn } of chosen) {
      if (value === FAIL) break;
      const params = { value, key, obj, type, options };
      value = callTransform(() => transformFn(params), value, run, depth, passesPromises);
    }
    return value;
  };
}

/** A property that has `@Transform`. */
export interface Transformed {
  key: string;
  entries: TransformEntry[];
  /** On the way in, `@Type` runs before `@Transform`, and embody's own type after it. */
  typeFirst: boolean;
  /** It has `@ValidateNested`, so what the functions return must be of its class. */
  isNested: boolean;
  /** The functions also run for an absent key. */
  takesAbsent: boolean;
}

export function transformed(type: Converter, property: Transformed): Converter {
  const adapted = wrap(type, {
    mayDrop: true,
    takesAbsent: property.takesAbsent,
    forms: () => Form.any,
    inflater: (scope) => inflater(type, property, scope),
    deflater: (scope) => deflater(type, property, scope),
    choose: undefined,
  });
  return withSchema(adapted, (scope) => {
    const { entries, key, typeFirst, isNested } = property;
    if (!scope.output) return scope.schemaOf(type);
    if (chain(entries, key, false, scope)) return unconstrainedSchema();
    if (!typeFirst || isNested || !chain(entries, key, true, scope)) return scope.schemaOf(type);
    // The field holds what the function made of the type's value, so only its rules describe it.
    return scope.schemaOf(type.nonNull ? orNull(unknown) : unknown);
  });
}

function inflater(type: Converter, property: Transformed, scope: Scope): Step {
  const { key, entries, typeFirst, isNested } = property;
  const inflate = type.inflater(scope);
  const convert: Step = (value, run, depth, parent) =>
    value === undefined || value === FAIL ? value : inflate(value, run, depth, parent);
  const transform = chain(entries, key, true, scope);
  if (!transform) return convert;

  const inspection = { mode: scope.mode, prepare: handleOtherKeys };
  const convertWithoutRules: Step = (value, run, depth, parent) => {
    const outer = ruleTiming.get(run);
    ruleTiming.set(run, 'dropped');
    const result = convert(value, run, depth, parent);
    ruleTiming.set(run, outer);
    return result;
  };

  return (value, run, depth, parent, input) => {
    const given = typeFirst ? convertWithoutRules(value, run, depth, parent) : value;
    // An assignment or a lazy read has no JSON object around the value.
    const result = transform(given, input ?? { [key]: value }, run, depth);
    // Rules judge what the function returns: its instances here, and plain objects as they inflate.
    if (isObject(result) && ruleTiming.get(run) !== 'dropped') {
      checkInstances(result, inspection, run, depth);
      if (run.isTooDeep) return FAIL;
    }
    return typeFirst && !isNested ? result : convert(result, run, depth, parent);
  };
}

function deflater(type: Converter, { key, entries, typeFirst }: Transformed, scope: Scope): Step {
  const deflate = type.deflater(scope);
  const asItIs = unknown.deflater(scope);
  const transform = chain(entries, key, false, scope);
  // `@Type` still hides what its class excludes, in plain rows too.
  const stepFor = (result: unknown, given: unknown) =>
    typeFirst || result === given || type.is(result) ? deflate : asItIs;
  return (value, run, depth, parent) => {
    const result = transform ? transform(value, parent, run, depth) : value;
    if (result === undefined || result === FAIL) return result;
    if (!isPromise(result) || !scope.mode.options.passesPromises)
      return stepFor(result, value)(result, run, depth);
    const settings = { ...run.settings, mode: scope.mode, spare: undefined };
    return result.then((later) =>
      later == null ? later : perform(stepFor(later, value), later, settings),
    );
  };
}

/** `@Expose` on a method writes what the method returns. */
export const called = (type: Converter): Converter =>
  wrap(type, {
    mayDrop: true,
    takesAbsent: type.takesAbsent,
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
