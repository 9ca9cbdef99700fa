import type { TypeHelpOptions } from 'class-transformer';
import type { Converter } from '../../engine/converter.js';
import { tagged } from '../../features/tags/tagged.js';
import { type Class, define, get, isObject, isPlain } from '../../support/objects.js';
import { setOf } from '../../types/lists.js';
import { mapOf } from '../../types/records.js';
import { isVague, resolve } from '../../types/resolve.js';
import { invalid } from '../../types/stand-ins.js';
import { unknown } from '../../types/unknown.js';
import type { Transformation, TypeEntry } from '../class-transformer/transformer-metadata.js';
import type { Rule } from '../class-validator/validator-metadata.js';
import { bufferTypeOf } from './built-ins.js';
import { impliedDtoType } from './implied-types.js';
import { anyDepth, type DtoType, leftoverCheck, lenient } from './lenient.js';
import { describedAsOneOrMany } from './one-or-many.js';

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
  const type = resolve(tagged(property, cases, isVague(base) ? {} : { fallback: base as Class }));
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
    return { converter: type, checkAfterRules: type === unknown ? undefined : leftoverCheck(type) };
  }
  const element = lenient(type, type.parts || type.target ? undefined : true);
  const converter = anyDepth(element, outer, isList);
  return {
    converter: describedAsOneOrMany(converter, element, outer, rules),
    checkAfterRules: leftoverCheck(type, outer, isList),
  };
}

/** Has the property a `@Type` that converts text, as a query or a multipart body needs? */
export function convertsScalar({ type: entry }: Transformation): boolean {
  try {
    return !!entry && [Number, String, Boolean, Date].includes(callTypeFunction(entry) as never);
  } catch {
    // It names a class that is defined later, or reads its argument.
    return false;
  }
}
