import { type Converter, type Scope, wrap } from '../../engine/converter.js';
import { AN_ARRAY } from '../../engine/expectation.js';
import { Form } from '../../engine/form.js';
import { FAIL, type Run } from '../../engine/run.js';
import { services } from '../../engine/services.js';
import type { Step } from '../../engine/step.js';
import { withSchema } from '../../features/json-schema/scope.js';
import { isArray, isMap, isObject, isSet } from '../../support/objects.js';
import { arrayOf, setOf } from '../../types/lists.js';
import { mapOf } from '../../types/records.js';
import { isVague } from '../../types/resolve.js';
import { checkDepth } from '../../types/tree-walker.js';
import { unknown } from '../../types/unknown.js';

// The types of fields that have only class-transformer's and class-validator's decorators.
// There the rules decide what is valid, so these convert what they can and leave the rest alone.

/** `type`, or the value as it came if it is not of the type's form. */
export function lenient(type: Converter, coerce?: boolean): Converter {
  const isScalar = !type.parts && !type.target;
  const takes = (value: unknown) =>
    type.element ? isObject(value) : isObject(value) && !isArray(value);
  const within = (scope: Scope): Scope => ({ ...scope, coerce: coerce ?? scope.coerce });
  return wrap(type, {
    inline: type.inline,
    choose: (_, scope) => ({ type, scope: within(scope) }),
    is: (value) => value === null || type.is(value),
    forms: (mode) => type.forms(mode) | Form.null,
    inflater(scope) {
      const inflate = type.inflater(within(scope));
      return (value, run, depth, parent) => {
        if (!isScalar)
          return takes(value) ? inflate(value, run, depth, parent) : checkDepth(value, run, depth);
        const { result } = run.trial(() => inflate(value, run, depth));
        return result === FAIL ? checkDepth(value, run, depth) : result;
      };
    },
    deflater(scope) {
      const deflate = type.deflater(scope);
      const asItIs = unknown.deflater(scope);
      return (value, run, depth) =>
        ((isScalar ? type.is(value) : takes(value)) ? deflate : asItIs)(value, run, depth);
    },
  });
}

/** `@Type` names the elements' class, however deep in arrays they lie. */
export function anyDepth(element: Converter, outer: unknown, isList: boolean): Converter {
  const self: Converter = wrap(element, {
    inline: element.inline,
    is: (value) => (isArray(value) ? value.every(self.is) : element.is(value)),
    forms: (mode) => element.forms(mode) | Form.array,
    inflater: (scope) => branch(element.inflater(scope), (inner) => arrayOf(inner).inflater(scope)),
    deflater: (scope) => branch(element.deflater(scope), (inner) => arrayOf(inner).deflater(scope)),
    choose: (json, scope) => ({ type: isArray(json) ? list : element, scope }),
  });
  function branch(single: Step, many: (inner: Converter) => Step): Step {
    const step: Step = (value, run, depth, parent) =>
      isArray(value) || isSet(value)
        ? each(value, run, depth, parent)
        : single(value, run, depth, parent);
    const each = many({ ...element, inflater: () => step, deflater: () => step });
    return step;
  }
  const list = arrayOf(self);
  if (outer === Map) return lenient(mapOf(self));
  if (outer === Set) return lenient(setOf(self));
  if (!isList) return self;
  return {
    ...withSchema(self, (scope) => scope.schemaOf(list)),
    inline: undefined,
    inflater(scope) {
      const inflate = self.inflater(scope);
      if (!scope.coerce) return inflate;
      // A query string gives a lone value for a list of one, and an object for a long one.
      const listFrom = (value: unknown) =>
        isObject(value) || value === null
          ? (services.indexedList?.(value, element, scope.mode) ?? value)
          : [value];
      return (value, run, depth, parent) => inflate(listFrom(value), run, depth, parent);
    },
  };
}

export interface DtoType {
  converter: Converter;
  /** Reports a value that `@Type` could not convert, where no rule has. */
  checkAfterRules?: (value: unknown, run: Run, depth: number) => void;
  /** No decorator names the type, so it counts only under standard coercions. */
  isImplied?: boolean;
}

/** Reports what `type` could not convert. `outer` is the emitted type of the field. */
export function leftoverCheck(
  type: Converter,
  outer?: unknown,
  isList = false,
): DtoType['checkAfterRules'] {
  const checkElements: NonNullable<DtoType['checkAfterRules']> = (value, run, depth) => {
    if (
      value == null ||
      type.is(value) ||
      depth >= run.settings.maxDepth ||
      run.shouldStop(undefined, depth)
    )
      return;
    if (!isArray(value) && !isSet(value) && !isMap(value))
      return void run.mismatch(depth, type, value);
    for (const [key, item] of isMap(value) ? value : [...value].entries()) {
      run.path[depth] = key as string;
      checkElements(item, run, depth + 1);
    }
  };
  // Where no type was emitted, as for a union, either a list or a lone value will do.
  const wantsList = outer === Array;
  const wantsOne = !isList && !!outer && !isVague(outer);
  return (value, run, depth) => {
    if (value == null || (isArray(value) ? !wantsOne : !wantsList))
      checkElements(value, run, depth);
    else run.mismatch(depth, wantsList ? AN_ARRAY : type, value);
  };
}
