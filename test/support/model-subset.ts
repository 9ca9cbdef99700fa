// What both Anthropic's and OpenAI's documents allow in a schema for structured output.

const FORMATS = 'date-time time date duration email hostname ipv4 ipv6 uuid'.split(' ');

const KEYWORDS = {
  $ref: [],
  anyOf: [],
  object: ['type', 'properties', 'required', 'additionalProperties'],
  array: ['type', 'items', 'minItems'],
  string: ['type', 'enum', 'const', 'format', 'pattern'],
  other: ['type', 'enum', 'const'],
};

function ownProblems(schema): string[] {
  const { type, properties = {}, required = [], format, minItems = 0 } = schema;
  const kind = ['$ref', 'anyOf'].find((keyword) => keyword in schema);
  const allowed = [kind, 'description', ...(KEYWORDS[kind ?? type] ?? KEYWORDS.other)];
  return [
    ...Object.keys(schema).filter((keyword) => !allowed.includes(keyword)),
    ...Object.keys(properties).flatMap((key) => (required.includes(key) ? [] : `optional ${key}`)),
    type === 'object' && schema.additionalProperties !== false && 'other keys',
    format && !FORMATS.includes(format) && `format ${format}`,
    minItems > 1 && `minItems ${minItems}`,
  ].filter(Boolean);
}

function problemsIn(schema): string[] {
  const { properties = {}, items = [], anyOf = [] } = schema;
  const parts = [...Object.values(properties), items, ...anyOf].flat();
  return [...ownProblems(schema), ...parts.flatMap(problemsIn)];
}

/** Each thing in a whole schema that one of the two would refuse, other than recursion. */
export const outsideSubset = ({ $defs, definitions, ...root }: any): string[] =>
  [root, ...Object.values($defs ?? definitions ?? {})].flatMap(problemsIn);
