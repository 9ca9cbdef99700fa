import type { TypeHelpOptions } from 'class-transformer';
import { type Converter, wrap } from '../../engine/converter.js';
import { Form } from '../../engine/form.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { withSchema } from '../../features/json-schema/scope.js';
import { planOf } from '../../metadata/make-plan.js';
import {
  type Class,
  define,
  get,
  isArray,
  isMap,
  isObject,
  isPlain,
  isSet,
} from '../../support/objects.js';
import { arrayOf, setOf } from '../../types/lists.js';
import { optionalParts } from '../../types/optional-parts.js';
import { mapOf } from '../../types/records.js';
import { isClass, isVague, resolve } from '../../types/resolve.js';
import { invalid } from '../../types/stand-ins.js';
import { checkDepth } from '../../types/tree-walker.js';
import { unknown } from '../../types/unknown.js';
import type { TypeEntry } from '../class-transformer/transformer-metadata.js';
import type { Rule } from '../class-validator/validator-metadata.js';
import { bufferTypeOf, roundingIntegers } from './built-ins.js';
import * as t from '../../types/t.js';

// The types of fields that have only class-transformer's and class-validator's decorators.
// There the rules decide what is valid, so these convert what they can and leave the rest alone.

/** `type`, or the value as it came if it is not of the type's form. */
function lenient(type: Converter, coerce?: boolean): Converter {
  const isScalar = !type.parts && !type.target;
  const takes = (value: unknown) =>
    type.element ? isObject(value) : isObject(value) && !isArray(value);
  return wrap(type, {
    inline: type.inline,
    is: (value) => value === null || type.is(value),
    forms: (mode) => type.forms(mode) | Form.null,
    inflater(scope) {
      const inflate = type.inflater({ ...scope, coerce: coerce ?? scope.coerce });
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
function anyDepth(element: Converter, outer: unknown, isList: boolean): Converter {
  const self: Converter = wrap(element, {
    inline: element.inline,
    is: (value) => (isArray(value) ? value.every(self.is) : element.is(value)),
    forms: (mode) => element.forms(mode) | Form.array,
    inflater: (scope) => branch(element.inflater(scope), (inner) => arrayOf(inner).inflater(scope)),
    deflater: (scope) => branch(element.deflater(scope), (inner) => arrayOf(inner).deflater(scope)),
    inner: (json) => (isArray(json) ? list : element),
  });
  function branch(single: Step, many: (inner: Converter) => Step): Step {
    const step: Step = (value, run, depth, parent) =>
      (isObject(value) && (isArray(value) || isSet(value)) ? each : single)(
        value,
        run,
        depth,
        parent,
      );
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
          ? (optionalParts.indexedList?.(value, element, scope.mode) ?? value)
          : [value];
      return (value, run, depth, parent) => inflate(listFrom(value), run, depth, parent);
    },
  };
}

function callTypeFunction({ typeFunction, reflectedType }: TypeEntry): unknown {
  const help = new Proxy({} as TypeHelpOptions, {
    get() {
      throw new Error(
        'it reads the object being mapped. For a choice of classes write t.tagged or t.union',
      );
    },
  });
  return typeFunction ? typeFunction(help) : reflectedType;
}

function discriminated(base: unknown, { options }: TypeEntry): Converter {
  const { property, subTypes } = options.discriminator!;
  const cases = Object.fromEntries(subTypes.map(({ name, value }) => [name, value]));
  const type = resolve(t.tagged(property, cases, isVague(base) ? {} : { fallback: base as Class }));
  if (!options.keepDiscriminatorProperty) return type;
  return {
    ...type,
    inflater(scope) {
      const inflate = type.inflater(scope);
      return (value, run, depth, parent) => {
        const self = inflate(value, run, depth, parent);
        const tag = isPlain(value) ? get(value, property) : undefined;
        if (isObject(self) && tag !== undefined && get(self, property) === undefined)
          define(self, property, tag, true);
        return self;
      };
    },
  };
}

function namedType(entry: TypeEntry): Converter {
  let spec: unknown;
  try {
    spec = callTypeFunction(entry);
  } catch (error) {
    return invalid(`the function in @Type threw: ${(error as Error).message}`);
  }
  if (entry.options.discriminator) return discriminated(spec, entry);
  if (spec === Object || spec === Array) return unknown;
  if (spec === Map) return lenient(mapOf(unknown));
  if (spec === Set) return entry.reflectedType === Array ? unknown : lenient(setOf(unknown));
  return bufferTypeOf(spec) ?? resolve(spec);
}

const SCALARS_BY_RULE: Record<string, unknown> = {
  isInt: Number,
  isNumber: Number,
  isBoolean: Boolean,
  isDate: Date,
};

const isMappedClass = (spec: unknown) => isClass(spec) && !isVague(spec) && planOf(spec).mapped;

/** With no `@Type`: the type that standard coercions should aim at, if they are on. */
function impliedType(designType: unknown, rules: Rule[]): Converter | undefined {
  const names = rules.map((rule) => rule.name ?? '');
  const byRule = names.map((name) => get(SCALARS_BY_RULE, name)).find(Boolean);
  if (byRule) return resolve(byRule);
  const wantsText = names.some((name) => /String$|^is(Port|Iso8601|RFC3339)$/.test(name));
  if (wantsText && designType !== String) return undefined;
  const isScalar = [Number, Boolean, Date, String].some((type) => type === designType);
  return isScalar || isMappedClass(designType) ? resolve(designType) : undefined;
}

const NUMBER_RULES = [
  'isInt',
  'isNumber',
  'min',
  'max',
  'isPositive',
  'isNegative',
  'isDivisibleBy',
];

function impliedDtoType(design: unknown, rules: Rule[], isList: boolean): DtoType {
  if (design === Map || design === Set) return { converter: anyDepth(unknown, design, true) };
  const type = impliedType(design, rules);
  const element = type ? lenient(type) : unknown;
  const converter =
    type || isList ? whenCoercing(anyDepth(element, undefined, isList), isList) : unknown;
  const isNumber =
    design === Number || rules.some((rule) => NUMBER_RULES.includes(rule.name ?? ''));
  return {
    converter: isNumber ? roundingIntegers(converter) : converter,
    // Anything may be said to be a string, so that says too little to refuse a value by.
    lastly: type && design !== String ? leftoverCheck(type, design, isList) : undefined,
    isImplied: true,
  };
}

/** Converts only under standard coercions, as Nest's pipes do for a query. */
const whenCoercing = (type: Converter, isList: boolean): Converter => ({
  ...withSchema(unknown, () => (isList ? { type: 'array' } : {})),
  inline: type.inline,
  // A blank is a value only for a string.
  forms: (mode) => (Form.any & ~Form.empty) | (isList ? 0 : type.forms(mode)),
  inflater: (scope) => (scope.coerce ? type : unknown).inflater(scope),
});

export interface DtoType {
  converter: Converter;
  /** Reports a value that `@Type` could not convert, where no rule has. */
  lastly?: (value: unknown, run: Run, depth: number) => void;
  /** No decorator names the type, so it counts only under standard coercions. */
  isImplied?: boolean;
}

export function dtoType(entry: TypeEntry | undefined, designType: unknown, rules: Rule[]): DtoType {
  const outer = entry?.reflectedType ?? designType;
  const isList =
    outer === Array || rules.some((rule) => rule.each || /^(isArray|array)/.test(rule.name ?? ''));
  const isNested = rules.some((rule) => rule.type === 'nestedValidation');
  if (!entry && !isNested) return impliedDtoType(designType, rules, isList);

  const unnamed =
    '@ValidateNested needs the class, or its rules would never run. Add @Type(() => TheClass)';
  const type = entry
    ? namedType(entry)
    : !outer || isVague(outer)
      ? invalid(unnamed)
      : resolve(outer);
  // `@Type(() => Set)` names the container itself, and not its elements.
  if (type === unknown || type.parts?.[0]?.container === 'collection') {
    return { converter: type, lastly: type === unknown ? undefined : leftoverCheck(type) };
  }
  const element = lenient(type, type.parts || type.target ? undefined : true);
  return {
    converter: anyDepth(element, outer, isList),
    lastly: leftoverCheck(type, outer, isList),
  };
}

/** Reports what `type` could not convert. `outer` is the emitted type of the field. */
function leftoverCheck(type: Converter, outer?: unknown, isList = false): DtoType['lastly'] {
  const checkElements: NonNullable<DtoType['lastly']> = (value, run, depth) => {
    if (
      value == null ||
      type.is(value) ||
      depth >= run.settings.maxDepth ||
      run.shouldStop(undefined, depth)
    )
      return;
    if (!isArray(value) && !isSet(value) && !isMap(value))
      return void run.mismatch(depth, type.expected, value);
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
    else run.mismatch(depth, wantsList ? 'an array' : type.expected, value);
  };
}
