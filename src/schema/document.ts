import { createScanner } from 'jsonc-parser';
import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
  type Scalar,
  visit,
} from 'yaml';
import { defaults } from '../calls/settings.js';
import { decodeText, isBytes } from '../features/text/decode.js';
import { Mapper } from '../mapper/mapper.js';
import { type Issue, makeIssue, mappingError, MappingError, type Path } from '../support/errors.js';
import { clip, messageOf } from '../support/excerpt.js';
import { Spelled } from '../support/spelled.js';
import { fromLooseDecimal, isTooLong, withoutExponent } from '../types/decimal-text.js';
import { narrowInteger } from '../types/numbers.js';
import * as t from '../types/t.js';

/** A schema as plain values, within the depth limit and free of cycles. */
export interface SchemaDocument {
  value: unknown;
  /** Gives `value` with a `Spelled` for each number that may have lost digits, or undefined if there is none. */
  spelled?(): unknown;
  /** Undefined for a schema that was not given as text. */
  lineOf(path: Path): number | undefined;
}

/** The most values that one anchor may expand to, over all its uses. */
const MAX_ALIASES = 10_000;

const TOO_DEEP = 'the schema is nested too deeply';

/** Likely causes of an error, by what its line holds. */
const CAUSES: [RegExp, string][] = [
  [/^```/, 'remove the Markdown fence'],
  [/^ *\t/, 'indent with spaces'],
  [/\u00a0/, 'the line has a no-break space, as text from a web page may'],
  [
    /^[^{[]*[{[].*(\w\[\]|\{value\})/,
    'inside { } or [ ], put quotes around text that has brackets',
  ],
];

interface ReadOptions {
  /** An integer past 2^53 becomes a bigint. */
  exactIntegers?: boolean;
}

function narrowIntegers(_: unknown, node: Scalar): void {
  if (typeof node.value === 'bigint') node.value = narrowInteger(node.value);
}

/** The digits of a number, unless it is a safe integer that is written as one. */
function digitsOf({ value, source }: Scalar): string | undefined {
  const text = typeof value === 'number' && fromLooseDecimal(source);
  // YAML 1.1 reads 010 as 8.
  if (!text || Number(text) !== value || isTooLong(text)) return undefined;
  const digits = withoutExponent(text);
  return Number.isSafeInteger(value) && digits === String(value) ? undefined : digits;
}

function spelledValueOf(original: Document): unknown {
  const document = original.clone();
  let hasAny = false;
  visit(document, {
    Scalar(_, node) {
      const digits = digitsOf(node);
      if (digits) node.value = new Spelled(digits);
      hasAny ||= !!digits;
    },
  });
  return hasAny ? document.toJS({ maxAliasCount: MAX_ALIASES }) : undefined;
}

function readYAML(text: string, { exactIntegers }: ReadOptions): SchemaDocument {
  if (text.includes('\0')) {
    throw mappingError(
      'syntax',
      'invalid YAML: it looks like UTF-16 read as UTF-8, so pass the bytes',
      { reason: 'encoding' },
    );
  }
  const lineCounter = new LineCounter();
  const options = { lineCounter, merge: true, prettyErrors: false, stringKeys: true };
  const document = parseDocument(text, { ...options, intAsBigInt: exactIntegers });
  const { errors, warnings, contents } = document;
  // A bad tag is only a warning, but the value would not be what its author meant.
  const issues = [...errors, ...warnings].slice(0, defaults.maxIssues).map((error): Issue => {
    if (error.code === 'RESOURCE_EXHAUSTION') {
      return makeIssue([], 'limit', TOO_DEEP, { reason: 'stack' });
    }
    const { line, col } = lineCounter.linePos(error.pos[0]);
    const source = text.slice(lineCounter.lineStarts[line - 1], lineCounter.lineStarts[line]);
    const cause = CAUSES.find(([pattern]) => pattern.test(source.slice(0, 500)))?.[1];
    const message = `invalid YAML at line ${line}, column ${col}: ${clip(error.message, 200)}`;
    return makeIssue([], 'syntax', cause ? `${message}; ${cause}` : message, {
      reason: 'yaml',
      line,
      column: col,
    });
  });
  if (issues.length > 0) throw new MappingError(issues);

  function lineOf(path: Path): number {
    let node: unknown = contents;
    let place = node as Node | null;
    for (const key of path) {
      if (isAlias(node)) node = node.resolve(document);
      const pair = isMap(node) && node.items.find((p) => isScalar(p.key) && p.key.value === key);
      node = pair ? pair.value : isSeq(node) ? node.items[key as number] : undefined;
      place = ((pair ? pair.key : node) as Node | undefined) ?? place;
    }
    return lineCounter.linePos(place?.range?.[0] ?? 0).line || 1;
  }

  try {
    if (exactIntegers) visit(document, { Scalar: narrowIntegers });
    const value: unknown = document.toJS({ maxAliasCount: MAX_ALIASES });
    return { value, spelled: () => spelledValueOf(document), lineOf };
  } catch (error) {
    if (error instanceof RangeError) throw mappingError('limit', TOO_DEEP, { reason: 'stack' });
    if (!/resource exhaustion/.test(messageOf(error))) {
      throw mappingError('syntax', `invalid YAML: ${messageOf(error)}`, { reason: 'yaml' });
    }
    throw mappingError('limit', `an anchor expands to more than ${MAX_ALIASES} values`, {
      reason: 'aliases',
      max: MAX_ALIASES,
    });
  }
}

/** JSON with comments is nearly YAML, in which they would become keys. Their lines stay, for messages. */
function withoutComments(text: string): string {
  if (!/^\s*(?:[{[]|\/[/*])/.test(text)) return text;
  // YAML's own `{ a: http://b }` has no comment, so the text must have none of YAML's bare words.
  const scanner = createScanner(text);
  const parts: string[] = [];
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    const token = text.slice(scanner.getTokenOffset(), scanner.getPosition());
    if (/^\/[/*]/.test(token)) parts.push(token.replace(/[^\r\n]/g, ' '));
    else if (/^[\s"\d{}[\],:-]|^(?:true|false|null)$/.test(token)) parts.push(token);
    else return text;
  }
  return parts.join('');
}

/** Reads YAML or JSON, as text or bytes. Anything else is taken to be parsed already. */
export function readDocument(source: unknown, options: ReadOptions = {}): SchemaDocument {
  const isText = typeof source === 'string' || isBytes(source);
  const document = isText
    ? // The parser does not take a lone carriage return for a line break.
      readYAML(
        withoutComments(decodeText(source, defaults.maxBytes).replace(/\r(?!\n)/g, '\n')),
        options,
      )
    : { value: source, lineOf: () => undefined };
  Mapper.fromJSON([t.unknown], [document.value]);
  return document;
}
