import { quote } from '../support/excerpt.js';

/** A program and its arguments: as one line, or already split. */
export type Command = string | readonly string[];

export const PLACEHOLDER = '{value}';

/** Splits as a shell would, but expands nothing. Gives a string where it cannot. */
function splitCommandLine(line: string): string[] | string {
  const words: string[] = [];
  let word: string | undefined;
  let open: string | undefined;
  for (let at = 0; at < line.length; at++) {
    let character = line[at]!;
    if (open ? character === open : /["']/.test(character)) {
      open = open ? undefined : character;
      word ??= '';
    } else if (!open && /[ \t\r\n]/.test(character)) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else if (!open && /[|&;<>]/.test(character)) {
      return `${quote(character)} needs a shell, and none is used. Quote it, or call a script`;
    } else {
      // Before anything else a backslash is itself, as in a Windows path.
      const escapable = open ? /["\\]/ : /["'\\ |&;<>]/;
      if (character === '\\' && open !== "'" && escapable.test(line[at + 1] ?? '')) {
        character = line[++at]!;
      }
      word = (word ?? '') + character;
    }
  }
  if (open) return `a ${open} is never closed`;
  return word === undefined ? words : [...words, word];
}

/** The words of a command, or what is wrong with it. A `set` always has a place for the value. */
export function commandWordsOf(command: Command, action: 'get' | 'set'): string[] | string {
  const words = typeof command === 'string' ? splitCommandLine(command) : Array.from(command ?? []);
  if (typeof words === 'string') return words;
  if (!words[0] || words.some((word) => typeof word !== 'string' || word.includes('\0'))) {
    return 'it must be a program and its arguments, as text';
  }
  if (words[0].includes(PLACEHOLDER))
    return `${PLACEHOLDER} cannot be the program. Make it an argument`;
  const hasPlace = words.some((word) => word.includes(PLACEHOLDER));
  if (action === 'set') return hasPlace ? words : [...words, PLACEHOLDER];
  return hasPlace ? `a get has no ${PLACEHOLDER}. Remove it` : words;
}
