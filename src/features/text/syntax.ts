import { type MappingError, mappingError, type Path } from '../../support/errors.js';
import { quote } from '../../support/excerpt.js';

// JSON.parse decides what is valid. Its messages differ by engine, often lack a position and quote
// the text around the fault, which may be a secret, so the fault is found again here.

/**
 * Returns the offset at which the text stops being valid JSON, and how many containers are open
 * there.
 */
function findFault(text: string): [at: number, open: number] {
  const open: string[] = [];
  let at = 0;
  function skip(pattern: RegExp): boolean {
    pattern.lastIndex = at;
    return pattern.test(text) && (at = pattern.lastIndex) >= 0;
  }
  const take = (character?: string) => skip(/[ \t\n\r]*/y) && text[at] === character && ++at > 0;
  function restOfString(): boolean {
    // eslint-disable-next-line no-control-regex -- JSON forbids exactly these in a string
    while (skip(/[^"\\\0-\x1f]+|\\(["\\/bfnrt]|u[\dA-Fa-f]{4})/y));
    return skip(/"/y);
  }
  for (;;) {
    if (open.at(-1) === '}' && !(take('"') && restOfString() && take(':'))) break;
    const close = take('[') ? ']' : take('{') && '}';
    if (close && !take(close)) {
      open.push(close);
      continue;
    }
    if (
      !close &&
      !(take('"') ? restOfString() : skip(/true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y))
    )
      break;
    while (take(open.at(-1) ?? '')) open.pop();
    if (open.length === 0 || !take(',')) break;
  }
  return [at, open.length];
}

/**
 * Likely causes of a syntax error. Each pattern is tested against the last non-blank character
 * before the fault, a line break if one follows it, and the text from the fault on.
 */
const CAUSES: [RegExp, string][] = [
  [/^.\n?\0/s, 'it looks like UTF-16 read as UTF-8, so pass the bytes'],
  [/^.\n?(\/[/*]|#)/s, 'JSON has no comments'],
  [/^,\n?[\]}]/, 'JSON allows no trailing comma'],
  [/^.\n?['‘’“”]/s, 'JSON needs straight double quotes, not single quotes or curly ones'],
  [/^ \n?</, 'it looks like HTML or XML, perhaps an error page'],
  [/^.\n?```/s, 'remove the Markdown fence'],
  [/^.\n?\\/s, 'a backslash in a string must be doubled'],
  [/^[{,]\n?[\w$]+\s*:/, 'keys need double quotes'],
  [
    /^.\n?(NaN|-?Infinity|undefined|None|True|False)/s,
    'the only words in JSON are true, false and null',
  ],
  [/^[\]}"\del]\n?["[{]/, 'a comma may be missing'],
];

export const SEVERAL_VALUES =
  "there are several values, so read them with stream and format: 'sequence'";

export const NOT_JSON_BUT_YAML = 'it looks like YAML, and not JSON';

/** Matches text whose first line that is not a comment starts a YAML document, list or mapping. */
const LOOKS_LIKE_YAML = /^(?:[ \t]*(?:#.*)?\r?\n)*(?:---|%YAML|- |[a-z_$][\w$-]*:(?:\s|$))/i;

/** A position in a text. Line and column both count from 1. */
export interface TextPosition {
  readonly line: number;
  readonly column: number;
}

/**
 * Makes the error for invalid JSON text, with the fault's position and likely cause. `start` is the
 * position of `text`, if it is part of a longer one.
 */
export function syntaxError(
  text: string,
  start: TextPosition = { line: 1, column: 1 },
  path?: Path,
): MappingError {
  const [at, open] = findFault(text);
  const before = text.slice(0, at);
  const rest = text.slice(at, at + 40);
  const head = before.trimEnd();
  let { line } = start;
  let lineStart = 1 - start.column;
  for (const { index, 0: end } of before.matchAll(/\r\n?|\n/g)) {
    line++;
    lineStart = index + end.length;
  }
  const newLine = line > start.line && lineStart > head.length;
  const context = (head.at(-1) ?? ' ') + (newLine ? '\n' : '') + rest;
  let cause = CAUSES.find(([pattern]) => pattern.test(context))?.[1];
  if (!head && !rest) cause = 'the text is empty';
  else if (!rest || (open > 0 && at + 40 > text.length && /^[\w.+\\-]*$/.test(rest)))
    cause = 'the text is cut off';
  else if (open === 0 && head && newLine && /^[[{"\d]/.test(rest) && !/[\n\r]/.test(head))
    cause = 'it looks like JSON Lines, so parse each line';
  else if (open === 0 && head && /^[[{]/.test(rest)) cause = SEVERAL_VALUES;
  else if (open === 0 && LOOKS_LIKE_YAML.test(text.slice(0, 1000))) cause = NOT_JSON_BUT_YAML;
  else if (rest < ' ') cause ??= 'a line break or tab in a string must be escaped';
  const found = rest ? quote([...rest][0]!) : 'end';
  return makeInvalidJSONError(
    `unexpected ${found}${cause ? `; ${cause}` : ''}`,
    { line, column: at - lineStart + 1 },
    path,
  );
}

/** Makes a `syntax` error with the description `fault`, at a known position. */
export const makeInvalidJSONError = (
  fault: string,
  { line, column }: TextPosition,
  path?: Path,
): MappingError =>
  mappingError(
    'syntax',
    `invalid JSON at line ${line}, column ${column}: ${fault}`,
    { reason: 'json', line, column },
    path,
  );
