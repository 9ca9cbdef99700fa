import type { Dict } from '../../support/objects.js';

// The keywords of JSON Schema that both Anthropic and OpenAI document for structured output. Either
// service refuses a whole request for one that it does not take.

/** OpenAI's list. Anthropic's also has `uri`. */
const FORMATS = ['date-time', 'time', 'date', 'duration', 'email', 'hostname', 'ipv4', 'ipv6', 'uuid']; // prettier-ignore

/** Lookaround, named groups, backreferences, word boundaries, Unicode properties, and counts past 99. */
const ADVANCED_SYNTAX = /\(\?[^:]|\\[1-9bBkpP]|[{,]\d{3}/;

const isSimplePattern = (pattern: string) => !ADVANCED_SYNTAX.test(pattern.replaceAll('\\\\', '_'));

function isSupported(keyword: string, value: unknown, type: unknown): boolean {
  switch (keyword) {
    case 'format':
      return type === 'string' && FORMATS.includes(value as string);
    case 'pattern':
      return type === 'string' && isSimplePattern(value as string);
    case 'minItems':
      return type === 'array' && (value as number) <= 1;
    case 'enum':
    case 'const':
      return type !== 'array' && type !== 'object';
    default:
      return ['type', 'items', 'properties', 'required', 'additionalProperties'].includes(keyword);
  }
}

/** These say nothing of a value that a model could use. */
const SILENT = ['$schema', 'prefixItems', 'additionalItems'];

/** False also for the bounds that every `t.int` has. */
const isWorthTelling = (keyword: string, value: unknown) =>
  !SILENT.includes(keyword) &&
  value !== Number.MAX_SAFE_INTEGER &&
  value !== Number.MIN_SAFE_INTEGER;

/**
 * One schema, not those within it, with only the supported keywords. The others move into its
 * description, where a model still reads them. `validate` holds the answer to them.
 */
export function withSupportedKeywords({ $ref, anyOf, description, ...keywords }: Dict): Dict {
  // Only a description may stand beside a reference or a choice.
  const alone = ($ref && { $ref }) ?? (anyOf && { anyOf });
  const kept: Dict = { ...(alone as Dict | undefined) };
  const moved: Dict = {};
  for (const [keyword, value] of Object.entries(keywords)) {
    if (!alone && isSupported(keyword, value, keywords.type)) kept[keyword] = value;
    else if (isWorthTelling(keyword, value)) moved[keyword] = value;
  }
  const note = Object.keys(moved).length > 0 && `Schema: ${JSON.stringify(moved)}`;
  const text = [description, note].filter(Boolean).join('\n');
  return text ? { ...kept, description: text } : kept;
}
