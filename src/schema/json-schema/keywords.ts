// JSON Schema's keywords, in groups.

export const splitAtSpaces = (text: string) => text.trim().split(/\s+/);

/** Keywords that no class or type can check, whatever else their schema says. */
export const NEVER_CHECKED = splitAtSpaces('not if $dynamicRef $recursiveRef');

export const OF_STRINGS = splitAtSpaces('minLength maxLength pattern');

export const OF_NUMBERS = splitAtSpaces(
  'minimum maximum exclusiveMinimum exclusiveMaximum multipleOf',
);

export const OF_WHOLE_ARRAYS = splitAtSpaces('contains unevaluatedItems');

export const OF_WHOLE_OBJECTS = splitAtSpaces(`
  minProperties maxProperties propertyNames patternProperties unevaluatedProperties
  dependencies dependentRequired dependentSchemas`);

/** Keywords that give a value parts, or list its values. */
const OF_PARTS = splitAtSpaces(
  'properties additionalProperties patternProperties items prefixItems enum const',
);

const CHOICES = splitAtSpaces('oneOf anyOf');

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
  ...splitAtSpaces('required minItems maxItems uniqueItems additionalItems discriminator'),
];

/** Keywords that narrow a schema, other than by its type or by way of another schema. */
export const NARROWING = new Set([...RULES, ...CHOICES, ...splitAtSpaces('format then else')]);
