// JSON Schema's keywords, in groups.

export const words = (text: string) => text.trim().split(/\s+/);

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
