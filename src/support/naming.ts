import { get } from './objects.js';

/** Splits at separators and at changes of case: `userID` and `HTMLBody` have two words each. */
const words = (key: string): string[] =>
  key
    .replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, '_')
    .split(/(?<=[^_-])[_-]+(?=[^_-])/);

export const namings = {
  snake_case: (key: string) => words(key).join('_').toLowerCase(),
  'kebab-case': (key: string) => words(key).join('-').toLowerCase(),
  PascalCase: (key: string) =>
    words(key)
      .map((word) => word.replace(/^./u, (first) => first.toUpperCase()))
      .join(''),
  SCREAMING_SNAKE_CASE: (key: string) => words(key).join('_').toUpperCase(),
};

export type Naming = keyof typeof namings | ((key: string) => string);

export const namingOf = (naming: Naming | undefined) =>
  (typeof naming === 'string' ? get(namings, naming) : naming) as
    ((key: string) => string) | undefined;
