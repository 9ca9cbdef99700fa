import { cached } from '../../support/cache.js';
import { isArray, isPlain, mapValues } from '../../support/objects.js';
import { fingerprint } from '../json-schema/exact-keywords.js';
import type { Schema, SchemaIndex } from '../json-schema/schema-index.js';

const words = (text: string) => text.trim().split(/\s+/);

/** Keywords that no class or type can check, whatever else their schema says. */
export const NEVER_CHECKED = words('not if $dynamicRef $recursiveRef');

export const OF_STRINGS = words('minLength maxLength pattern');

export const OF_NUMBERS = words('minimum maximum exclusiveMinimum exclusiveMaximum multipleOf');

export const OF_WHOLE_ARRAYS = words('contains unevaluatedItems');

export const OF_WHOLE_OBJECTS = words(`
  minProperties maxProperties propertyNames patternProperties unevaluatedProperties
  dependencies dependentRequired dependentSchemas`);

/** Keywords that give a value parts, or list its values. */
const OF_PARTS = words(
  'properties additionalProperties patternProperties items prefixItems enum const',
);

const CHOICES = words('oneOf anyOf');

/** Keywords that say what a value is. */
export const SHAPING = [...OF_PARTS, ...CHOICES];

/** Keywords that can each refuse a value, choices aside. */
export const RULES = [
  ...NEVER_CHECKED,
  ...OF_STRINGS,
  ...OF_NUMBERS,
  ...OF_WHOLE_ARRAYS,
  ...OF_WHOLE_OBJECTS,
  ...OF_PARTS,
  ...words('required minItems maxItems uniqueItems additionalItems discriminator'),
];

/** Keywords that narrow a schema, other than by its type or by way of another schema. */
export const NARROWING = new Set([...RULES, ...CHOICES, ...words('format then else')]);

/** All that makes a difference to the code. */
const MEANINGFUL = new Set([
  ...NARROWING,
  ...words('type nullable x-nullable $ref allOf readOnly writeOnly title'),
]);

/** Swagger 2.0 and OpenAPI 3.0 ignore what stands beside a `$ref`. */
export function dropBesideRef(schema: Schema): void {
  if (typeof schema.$ref !== 'string') return;
  for (const keyword of Object.keys(schema)) {
    if (NARROWING.has(keyword) || keyword === 'type' || keyword === 'allOf') delete schema[keyword];
  }
}

/** Numbers that are equal for schemas that say the same, whatever their descriptions and examples. */
export class Meanings {
  private readonly numbers = new Map<unknown, number>();
  private readonly ofSchemas = new Map<Schema, number>();

  constructor(private readonly index: SchemaIndex) {}

  /** A number that only this very object has, or this text. */
  numberOf(thing: unknown): number {
    return cached(this.numbers, thing, () => this.numbers.size);
  }

  of(schema: Schema): number {
    return cached(this.ofSchemas, schema, () => this.ofKeywords(schema, MEANINGFUL));
  }

  /** The same for only some of its keywords. */
  ofKeywords(schema: Schema, wanted: Set<string>): number {
    const entries = Object.entries(schema).filter(([keyword]) => wanted.has(keyword));
    const parts = entries.map(([keyword, value]) => [
      keyword,
      keyword === '$ref' ? this.numberOf(this.index.target(schema) ?? value) : this.summary(value),
    ]);
    return this.numberOf(fingerprint(Object.fromEntries(parts)));
  }

  private summary(value: unknown): unknown {
    if (isArray(value)) return value.map((item) => this.summary(item));
    if (!isPlain(value)) return value;
    if (this.index.locations.has(value)) return [this.of(value)];
    return mapValues(value, (item) => this.summary(item));
  }
}
