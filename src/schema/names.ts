import { isBuiltInKey } from '../support/objects.js';

/** A class made at run time, whose fields no compiler knows. */
export type RuntimeClass = new () => Record<string, unknown>;

/** A field of this name would hide a member that every instance needs. */
export const isBuiltInMember = (key: string) => isBuiltInKey(key) || key === 'toJSON';

/** The words of any text, in lower case, with only characters that an identifier may hold. */
const wordsIn = (text: string): string[] =>
  text
    .replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, ' ')
    .toLowerCase()
    // Letters outside the first plane are often newer than a compiler's tables.
    .split(/(?:[^\p{ID_Continue}]|[_\p{Po}\p{Cf}\u{10000}-\u{10ffff}])+/u)
    .filter(Boolean);

const capital = (word: string) => word[0]!.toUpperCase() + word.slice(1);
const startable = (name: string) => name.replace(/^(?=\P{ID_Start})/u, '_');

/** Empty for text that has no words. */
export const pascalCase = (text: string) => startable(wordsIn(text).map(capital).join(''));

/** Any text as the end of a longer name, where it may start with a digit. */
export const suffixFor = (text: string) => pascalCase(text.slice(0, 60)).replace(/^_/, '');

export const camelCase = (text: string) =>
  startable(
    wordsIn(text)
      .map((word, index) => (index > 0 ? capital(word) : word))
      .join(''),
  );

const SINGULARS: [RegExp, string][] = [
  [/(c)hildren$/i, '$1hild'],
  [/(p)eople$/i, '$1erson'],
  [/(ind)ices$/i, '$1ex'],
  [/(vert)ices$/i, '$1ex'],
  [/(analys|diagnos|thes)es$/i, '$1is'],
  [/(series|species|news|ss|us|is|alias|canvas)$/i, '$1'],
  [/(movie|cookie|cache)s$/i, '$1'],
  [/([^aeiou])ies$/i, '$1y'],
  [/(ss|sh|ch|x|status|alias)es$/i, '$1'],
  [/(?<=\p{L}{2})s$|(?<=.)List$/u, ''],
];

/** The name for one element of a list. A name that is no plural stays as it is. */
export function singular(name: string): string {
  const rule = SINGULARS.find(([pattern]) => pattern.test(name));
  return rule ? name.replace(...rule) : name;
}

/** Gives out each name once: the first candidate that is free, or else the last with a number. */
export function namer(isBarred: (name: string) => boolean = () => false) {
  const taken = new Map<string, number>();
  const isFree = (name: string) => !taken.has(name) && !isBarred(name);
  return (...candidates: string[]): string => {
    const stem = candidates.findLast(Boolean)!;
    let name = candidates.filter(Boolean).find(isFree) ?? stem;
    for (let count = taken.get(stem) ?? 2; !isFree(name); taken.set(stem, ++count)) {
      name = stem + count;
    }
    taken.set(name, 2);
    return name;
  };
}
