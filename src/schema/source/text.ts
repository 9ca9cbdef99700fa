import { WIDTH } from './layout.js';
import type { Commented, Literal } from './nodes.js';

// Every piece of a user's text enters the source through this file.

const ESCAPES: Record<string, string> = {
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  "'": "\\'",
  '\\': '\\\\',
};

const escapeCharacter = (character: string) =>
  ESCAPES[character] ?? `\\u{${character.codePointAt(0)!.toString(16)}}`;

/** A literal in which nothing is invisible, and nothing ends the line. */
export const printLiteral = (value: Literal | null): string =>
  typeof value === 'string'
    ? `'${value.replace(/['\\\p{C}\p{Zl}\p{Zp}]/gu, escapeCharacter)}'`
    : String(value);

/** A key of an object literal. */
export function propertyKey(key: string): string {
  if (key === '__proto__') return `[${printLiteral(key)}]`;
  return /^[a-z_$][\w$]*$/i.test(key) ? key : printLiteral(key);
}

/** TypeScript checks a literal, and refuses some that run well, so only a plain one is a literal. */
export function regExpSource({ source, flags, unicode }: RegExp): string {
  const isPlain = unicode && !/[^ -~]|\\[\dkpP]|\(\?[^:=!]/.test(source);
  if (isPlain) return `/${source}/${flags}`;
  return `new RegExp(${printLiteral(source)}${flags && `, '${flags}'`})`;
}

/** Text that cannot end a comment, hide in it, or be taken for a tag such as @ts-ignore. */
const harmless = (text: string) =>
  text
    .replace(/\r\n?|[\p{Zl}\p{Zp}]/gu, '\n')
    .replaceAll('\t', '  ')
    .replace(/(?!\n)\p{C}/gu, escapeCharacter)
    .replaceAll('*/', '*\\/')
    .replace(/(?<![\w`])@/g, '\\@')
    .trim();

function wrapped(line: string): string[] {
  const lines: string[] = [];
  for (const word of line.trimEnd().split(' ')) {
    const last = lines.at(-1);
    if (last === undefined || last.length + word.length > WIDTH - 7) lines.push(word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines;
}

/** A doc comment and its line break, or nothing. */
export function docComment({ comment = [], tags = [], unchecked }: Commented): string {
  const warning = unchecked?.size ? [`Not checked: ${[...unchecked].join(', ')}.`] : [];
  const prose = [...comment, ...warning].map(harmless).filter(Boolean).join('\n\n');
  const text = [prose, ...tags.map(([name, value]) => `@${name} ${harmless(value)}`)];
  const lines = text.filter(Boolean).flatMap((part) => part.split('\n').flatMap(wrapped));
  if (lines.length === 0) return '';
  if (lines.length === 1 && lines[0]!.length <= WIDTH - 9) return `/** ${lines[0]} */\n`;
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`;
}
