import { isUnconstrained, withItems } from '../../features/json-schema/keywords.js';
import type { AnnotationScope } from '../../features/rules/rules.js';
import { type Dict, isArray, isJSONPrimitive } from '../../support/objects.js';
import { same } from '../../support/same.js';
import type { Rule } from './validator-metadata.js';

type Keywords = (constraints: unknown[], openAPI: boolean) => Dict | undefined;

const text = (keywords: Dict): Dict => ({ type: 'string', ...keywords });
const format = (name: string) => () => text({ format: name });
const number = (keywords: Dict): Dict => ({ type: 'number', ...keywords });
const arraySchema = (keywords: Dict): Dict => ({ type: 'array', ...keywords });

/** JSON Schema's patterns have no flags, and are read as Unicode. */
function pattern([source, modifiers]: unknown[]): Dict | undefined {
  const expression =
    source instanceof RegExp ? source : new RegExp(source as string, modifiers as string);
  try {
    new RegExp(expression.source, 'u');
    return text(/[imsv]/.test(expression.flags) ? {} : { pattern: expression.source });
  } catch {
    return text({});
  }
}

const isJSON = (value: unknown) => value === null || isJSONPrimitive(value);
const enumKeywords = (values: unknown) =>
  isArray(values) && values.length > 0 && values.every(isJSON)
    ? { enum: [...new Set(values)] }
    : undefined;

const KEYWORDS: Record<string, Keywords> = {
  isString: () => text({}),
  isNumber: () => number({}),
  isInt: () => ({ type: 'integer' }),
  isBoolean: () => ({ type: 'boolean' }),
  isArray: () => arraySchema({}),
  isObject: () => ({ type: 'object' }),
  isEnum: ([source, values]) => enumKeywords(isArray(source) ? source : values),
  isIn: ([values]) => enumKeywords(values),
  equals: ([value]) => enumKeywords([value]),
  isNotIn: ([values]) => enumKeywords(values) && { not: enumKeywords(values) },
  notEquals: ([value]) => enumKeywords([value]) && { not: enumKeywords([value]) },
  minLength: ([minLength]) => text({ minLength }),
  maxLength: ([maxLength]) => text({ maxLength }),
  isLength: ([minLength, maxLength]) =>
    text({ minLength, ...(maxLength !== undefined && { maxLength }) }),
  matches: pattern,
  isEmail: format('email'),
  isUrl: format('uri'),
  isUuid: format('uuid'),
  isFqdn: format('hostname'),
  isRFC3339: format('date-time'),
  isDateString: () => text({}),
  isIso8601: () => text({}),
  isIp: ([version]) => text(version ? { format: `ipv${version as number}` } : {}),
  min: ([minimum]) => number({ minimum }),
  max: ([maximum]) => number({ maximum }),
  isPositive: (_, openAPI) =>
    number(openAPI ? { minimum: 0, exclusiveMinimum: true } : { exclusiveMinimum: 0 }),
  isNegative: (_, openAPI) =>
    number(openAPI ? { maximum: 0, exclusiveMaximum: true } : { exclusiveMaximum: 0 }),
  isDivisibleBy: ([multipleOf]) => number({ multipleOf }),
  arrayMinSize: ([minItems]) => arraySchema({ minItems }),
  arrayMaxSize: ([maxItems]) => arraySchema({ maxItems }),
  arrayNotEmpty: () => arraySchema({ minItems: 1 }),
  arrayUnique: () => arraySchema({ uniqueItems: true }),
};

/** Does the rule take values of just one kind, such as only arrays or only strings? */
export const statesType = ({ name = '' }: Rule): boolean =>
  name === 'isDate' || (Object.hasOwn(KEYWORDS, name) && !/^(?:isNotIn|notEquals)$/.test(name));

/** In OpenAPI 3.0, a flag beside a bound makes it exclusive. */
const FLAGS = { minimum: 'exclusiveMinimum', maximum: 'exclusiveMaximum' };

const tighter = (key: string, a: number, b: number) =>
  key.startsWith('min') ? Math.max(a, b) : Math.min(a, b);

function addKeyword(schema: Dict, key: string, value: unknown): void {
  const present = schema[key];
  if (present === undefined) schema[key] = value;
  else if (key === 'type') {
    if (present === 'number' && value === 'integer') schema.type = value;
  } else if (typeof present === 'number' && /^(min|max)/.test(key)) {
    schema[key] = tighter(key, present, value as number);
  } else if (present !== value) schema.allOf = [schema.allOf ?? [], { [key]: value }].flat();
}

/** Adds keywords, keeping the tighter of two bounds and the type that is already there. */
function merge(schema: Dict, keywords: Dict): Dict {
  const merged: Dict = schema.$ref ? { allOf: [schema] } : { ...schema };
  for (const [key, value] of Object.entries(keywords)) {
    // Rules pass over a null that the type allows, and an `enum` would not.
    const lacksNull = key === 'enum' && schema.nullable;
    addKeyword(merged, key, lacksNull ? [...new Set([...(value as unknown[]), null])] : value);
  }
  for (const [bound, flag] of Object.entries(FLAGS)) {
    const holds = (side: Dict) => side[flag] === true && side[bound] === merged[bound];
    if (merged[flag] === true && !holds(schema) && !holds(keywords)) delete merged[flag];
  }
  return withItems(merged);
}

/** `@ArrayUnique` tells objects apart by identity, so it lets through equal ones. */
function mayHoldObjects({ items = {} }: Dict, output: boolean): boolean {
  const { $ref, oneOf, type } = items as Dict;
  return !!$ref || !!oneOf || type === 'object' || type === 'array' || (output && !type);
}

function withRule(schema: Dict, rule: Rule, scope: AnnotationScope, each = rule.each): Dict {
  const branches = schema.anyOf as Dict[] | undefined;
  // A nullable type is a choice of two, and the rule is about the first.
  if (branches?.length === 2 && (branches[1]!.type === 'null' || branches[1]!.nullable)) {
    return { ...schema, anyOf: [withRule(branches[0]!, rule, scope, each), branches[1]] };
  }
  if (each && branches?.length === 2 && branches[1]!.type === 'array') {
    // Such a rule judges a lone value too.
    return {
      ...schema,
      anyOf: branches.map((branch, index) => withRule(branch, rule, scope, index > 0)),
    };
  }
  if (each) {
    if (schema.type !== 'array' || isArray(schema.items)) return schema;
    return { ...schema, items: withRule((schema.items ?? {}) as Dict, rule, scope, false) };
  }
  if (rule.name === 'arrayUnique' && mayHoldObjects(schema, scope.output)) return schema;
  if (rule.name === 'isNotEmpty')
    return schema.type === 'string' ? merge(schema, { minLength: 1 }) : schema;
  const keywords =
    Object.hasOwn(KEYWORDS, rule.name ?? '') &&
    KEYWORDS[rule.name!]!(rule.constraints ?? [], scope.target === 'openapi-3.0');
  return keywords ? merge(schema, keywords) : schema;
}

/** A field's schema with what its rules add. Rules that hold only sometimes add nothing. */
export function annotate(schema: Dict, rules: Rule[], scope: AnnotationScope): Dict {
  if (isUnconstrained(schema)) return schema;
  // `each` and isNotEmpty depend on a type that another rule may bring.
  const waits = (rule: Rule) => Number(!!rule.each) * 2 + Number(rule.name === 'isNotEmpty');
  const annotated = rules
    .filter((rule) => !rule.validateIf)
    .sort((a, b) => waits(a) - waits(b))
    .reduce((result, rule) => withRule(result, rule, scope), schema);
  return withNullableFlag(annotated);
}

/** Once a rule has given the field a type, OpenAPI 3.0 can say "or null" in its usual way. */
function withNullableFlag(schema: Dict): Dict {
  const { anyOf = [], ...others } = schema;
  const [own, forNull, more] = anyOf as Dict[];
  const isOrNull = !more && forNull?.nullable && same(forNull.enum, [null]);
  return isOrNull && own?.type && !own.enum ? { ...others, ...own, nullable: true } : schema;
}
