import { type Dict, isArray, isJSONPrimitive, isObject } from '../../support/objects.js';
import {
  OF_NUMBERS,
  OF_STRINGS,
  OF_WHOLE_ARRAYS,
  OF_WHOLE_OBJECTS,
} from '../json-schema/keywords.js';
import { commonMembers, prefixOf, requiredOf, type Schema } from '../json-schema/schema-index.js';
import { singular } from '../names.js';
import { type AliasNode, scalarType, type TypeNode, UNKNOWN } from '../source/nodes.js';
import { EXACT_DATE, SCALARS } from '../source/scalars.js';
import {
  type CheckMakers,
  checksOf,
  keywordsIn,
  LENGTH_CHECKS,
  LONG_CHECKS,
  NUMBER_CHECKS,
  STRING_CHECKS,
  UNIQUE,
} from './checks.js';
import {
  constraintsOf,
  type Context,
  leaveUnchecked,
  NOTHING_FITS,
  type Site,
  type Typing,
} from './context.js';
import { jsonTypeOf, Types } from './json-types.js';
import { isQuotableNumber } from './quoted-numbers.js';
import { unionOfNodes } from './unions.js';

// The types of values that are no instances. Each function takes all the conjuncts of a schema.

function checked(type: TypeNode, all: Schema[], makers: CheckMakers, site: Site): TypeNode {
  const checks = checksOf(all, makers, site.unchecked);
  return checks.length > 0 ? { kind: 'checked', of: type, checks } : type;
}

const hasFormat = (all: Schema[], ...names: string[]) =>
  all.some(({ format }) => names.includes(format as string));

/** Undefined if the schemas list no values, or some that no enum can hold. */
export function enumType(all: Schema[], types: number, site: Site): TypeNode | undefined {
  const listed = commonMembers(all)?.filter(
    (value) => value !== null && !(jsonTypeOf(value) & ~types),
  );
  if (!listed) return undefined;
  if (listed.length === 0 || !listed.every(isJSONPrimitive)) {
    leaveUnchecked(all, ['enum', 'const'], site.unchecked);
    return undefined;
  }
  leaveUnchecked(all, [...OF_STRINGS, ...OF_NUMBERS], site.unchecked);
  return {
    kind: 'enum',
    values: [...new Set(listed)],
    isConstant: all.some((each) => 'const' in each),
  };
}

export function stringType({ typing }: Context, all: Schema[], site: Site): TypeNode {
  if (hasFormat(all, 'date-time') && typing.dates !== 'text') {
    leaveUnchecked(all, OF_STRINGS, site.unchecked);
    return scalarType(EXACT_DATE);
  }
  const scalar = hasFormat(all, 'date') ? SCALARS.day : SCALARS.string;
  return checked(scalarType(scalar), all, STRING_CHECKS, site);
}

export function newLongInteger(name: string, { int64 }: Typing): AliasNode {
  const either: TypeNode = {
    kind: 'union',
    members: [SCALARS.int, SCALARS.bigint].map(scalarType),
  };
  const [type, what] =
    int64 === 'bigint'
      ? [scalarType(SCALARS.bigint), 'A bigint.']
      : [either, 'A number, or a bigint if it is past 2^53.'];
  return { kind: 'alias', name, type, comment: [`${what} Digits in quotes are read too.`] };
}

/** Do the schemas say that an integer may be past 2^53? */
function mayBeLong(all: Schema[]): boolean {
  const samples = ['enum', 'const', 'default', 'example', 'examples'];
  const limits = [...keywordsIn(all, [...OF_NUMBERS, ...samples])];
  const isLong = (limit: unknown) =>
    !isObject(limit) && Math.abs(Number(limit)) > Number.MAX_SAFE_INTEGER;
  return (
    hasFormat(all, 'int64', 'uint64') || limits.some(([, limit]) => [limit].flat().some(isLong))
  );
}

export function numberType(context: Context, all: Schema[], types: number, site: Site): TypeNode {
  const isWhole = (types & Types.number) === Types.integer;
  if (isWhole && mayBeLong(all) && context.typing.int64 !== 'number')
    return checked(context.longInteger(), all, LONG_CHECKS, site);
  const type = isQuotableNumber(all, types)
    ? context.quotableNumber(isWhole)
    : scalarType(isWhole ? SCALARS.int : SCALARS.float);
  return checked(type, all, NUMBER_CHECKS, site);
}

/** The type of a part of a value. One that nothing fits must be absent, which no type can say. */
export function partType(context: Context, schemas: unknown[], site: Site): TypeNode {
  const type = schemas.includes(false)
    ? undefined
    : context.typeOf(constraintsOf(context.index.schemas(schemas)), site);
  if (!type) site.unchecked.add(NOTHING_FITS);
  return type ?? UNKNOWN;
}

function elementSite(site: Site, suffix: string): Site {
  const word = singular(site.word);
  return { ...site, word: word === site.word ? word + suffix : word };
}

function isPrimitiveNode(type: TypeNode): boolean {
  if (type.kind === 'checked') return isPrimitiveNode(type.of);
  return (
    type.kind === 'enum' ||
    (type.kind === 'scalar' && type !== UNKNOWN && type.scalar !== EXACT_DATE)
  );
}

/** The fewest and the most elements that an array may have, of which the first `fixed` are listed. */
function lengthsOf({ index }: Context, all: Schema[], fixed: number): [number, number] {
  const limits = (keyword: string) =>
    all.map((schema) => schema[keyword]).filter(Number.isFinite) as number[];
  const isClosed = all.some((schema) => index.ofIndex(schema, fixed).includes(false));
  const most = Math.min(isClosed ? fixed : Infinity, ...limits('maxItems'));
  return [Math.max(0, ...limits('minItems')), most];
}

export function arrayType(context: Context, all: Schema[], site: Site): TypeNode {
  leaveUnchecked(all, OF_WHOLE_ARRAYS, site.unchecked);
  function typeAt(place: number): TypeNode {
    const schemas = all.flatMap((schema) => context.index.ofIndex(schema, place));
    return partType(context, schemas, elementSite(site, 'Item'));
  }
  const fixed = Math.max(...all.map((schema) => prefixOf(schema).length));
  const members = Array.from({ length: fixed }, (_, place) => typeAt(place));
  const [fewest, most] = lengthsOf(context, all, fixed);
  if (fewest === fixed && most === fixed) {
    leaveUnchecked(all, ['uniqueItems'], site.unchecked);
    return { kind: 'tuple', members };
  }

  // A tuple has one length, so any other list takes each of its types at any place.
  const keyword = all.some(({ items }) => isArray(items)) ? 'items' : 'prefixItems';
  if (fixed > 0) site.unchecked.add(keyword);
  const of = unionOfNodes(most > fixed ? [...members, typeAt(fixed)] : members) ?? UNKNOWN;
  const uniqueItems = isPrimitiveNode(of) ? UNIQUE : () => undefined;
  return checked({ kind: 'array', of }, all, { ...LENGTH_CHECKS, uniqueItems }, site);
}

/** The type for an object that names no property. */
export function recordType(context: Context, all: Schema[], site: Site): TypeNode {
  leaveUnchecked(all, OF_WHOLE_OBJECTS, site.unchecked);
  const typeOf = (schemas: unknown[]) => partType(context, schemas, elementSite(site, 'Value'));
  const patterned = all.findLast((schema) => schema.patternProperties);
  if (!patterned)
    return { kind: 'record', of: typeOf(all.map((each) => each.additionalProperties)) };
  const { patternProperties, additionalProperties } = patterned;
  const options = [...Object.values(patternProperties as Dict), additionalProperties];
  const values = options.filter((each) => each !== false).map((each) => typeOf([each]));
  return { kind: 'record', of: unionOfNodes(values) ?? UNKNOWN };
}

/** Does an object that fits need a class, and not a record? */
export const needsClass = (all: Schema[]): boolean =>
  all.some(
    (schema) =>
      Object.keys(schema.properties ?? {}).length + requiredOf(schema).length > 0 ||
      (schema.additionalProperties === false && !schema.patternProperties),
  );
