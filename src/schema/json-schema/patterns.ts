// JSON Schema's patterns are JavaScript's, but documents often have those of Java, Ruby, Python or .NET.

/** The tokens of a pattern: an escape, a character class, a counted quantifier, or one character. */
const TOKEN = /\\(?:[pPu]\{[^}]*\}|[pP][A-Z]|.)|\[(?:\\.|[^\\\]])*\]?|\{\d*(?:,\d*)?\}|./gsu;

/** The tokens within a character class. */
const CLASS_TOKEN = /\\(?:[pPu]\{[^}]*\}|[pP][A-Z]|.)|./gsu;

const ANCHORS: Record<string, string> = { '\\A': '^', '\\z': '$', '\\Z': '(?=\\n?$)' };

/** Patterns that JavaScript would misread: one between slashes, or one that names half of a surrogate pair. */
const MISREAD = /^\/\^|(?<!\\)\$\/[a-z]*$|\\u[dD][89abAB]\w\w\]/;

function tryCompile(source: string): RegExp | undefined {
  try {
    return new RegExp(source, 'u');
  } catch {
    return undefined;
  }
}

/** Rewrites an escape for the `u` flag, which forbids needless ones such as `\_`, and needs braces in `\p{L}`. */
function translateEscape(token: string): string {
  if (/^\\[pP][A-Z]$/.test(token)) return `${token.slice(0, 2)}{${token[2]}}`;
  return /^\\[^a-zA-Z\d^$\\.*+?()[\]{}|/]$/u.test(token) ? token.slice(1) : token;
}

/** Rewrites a character class. Undefined for `[[:alpha:]]`, `[a&&b]` and `[]a]`, whose meaning depends on the dialect. */
function translateClass(token: string): string | undefined {
  const [, start, body = ''] = /^(\[\^?)(.*)\]$/su.exec(token) ?? [];
  const items: string[] = body.match(CLASS_TOKEN) ?? [];
  if (items.length === 0 || items.includes('[') || body.includes('&&')) return undefined;
  const isSet = (item = '') => /^\\[dDsSwWpP]/.test(item);
  const translated = items.map((item, at) => {
    const isHyphen =
      item === '\\-' || (item === '-' && (isSet(items[at - 1]) || isSet(items[at + 1])));
    return isHyphen ? '\\-' : translateEscape(item);
  });
  return `${start}${translated.join('')}]`;
}

/** Rewrites one token for the `u` flag. One that has no translation is left to fail the whole pattern. */
function translateToken(token: string): string | undefined {
  if (token[0] === '\\') return ANCHORS[token] ?? translateEscape(token);
  if (token[0] === '[') return translateClass(token);
  return /^[{}\]]$/.test(token) ? `\\${token}` : token;
}

/** Compiles a pattern, translating it if it is in another dialect. Undefined if its meaning is in doubt. */
export function translatePattern(pattern: string): RegExp | undefined {
  if (MISREAD.test(pattern)) return undefined;
  const standard = tryCompile(pattern);
  if (standard) return standard;
  const tokens = pattern.match(TOKEN)!.map(translateToken);
  return tokens.includes(undefined) ? undefined : tryCompile(tokens.join(''));
}

/** Compiles a pattern for a validator, which cannot skip one. It throws if JavaScript cannot read it at all. */
export const regExpOf = (pattern: string): RegExp =>
  translatePattern(pattern) ?? new RegExp(pattern);
