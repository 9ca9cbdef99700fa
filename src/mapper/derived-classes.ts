import { optionProblems } from '../catalog/check-options.js';
import { mustBeBoolean } from '../catalog/option.js';
import { derive } from '../features/derived/derive.js';
import type { Part, PartialOptions } from '../features/derived/part.js';
import { copyForeign } from '../integrations/derived/copy-foreign.js';
import { refuse } from '../support/errors.js';
import { excerpt } from '../support/excerpt.js';
import type { FieldKey } from '../support/field-key.js';
import { isArray, type AnyClass, type Class, type ClassOf } from '../support/objects.js';
import type { Infer } from '../types/public.js';

/** An instance without its methods. */
type Data<T> = Pick<T, FieldKey<T>>;

type DataOfAll<Classes> = Classes extends readonly [infer First, ...infer Rest]
  ? Data<Infer<First>> & DataOfAll<Rest>
  : unknown;

function derived(kind: string, parts: Part[]): never {
  const problems = parts
    .filter(({ source }) => typeof source !== 'function')
    .map(({ source }) => `it takes classes, not ${excerpt(source)}. Look for an import cycle`);
  refuse(`${kind}Type`, problems, 'made');
  const name = kind + parts.map(({ source }) => source.name).join('');
  return derive(name, parts, copyForeign) as never;
}

function keySet(kind: string, keys: unknown): Set<unknown> {
  const problem = `it takes an array of keys. Write ${kind}Type(User, ['id'])`;
  refuse(`${kind}Type`, isArray(keys) ? [] : [problem], 'made');
  return new Set(keys as unknown[]);
}

const everyKey = () => true;

/** A class with just these fields of `source`, to extend or to use as it is. */
export function PickType<T, K extends keyof T>(
  source: ClassOf<T>,
  keys: readonly K[],
): new () => Pick<T, K> {
  const picked = keySet('Pick', keys);
  return derived('Pick', [{ source: source as Class, keeps: (key) => picked.has(key) }]);
}

/** A class with all the fields of `source` but these, to extend or to use as it is. */
export function OmitType<T, K extends keyof T>(
  source: ClassOf<T>,
  keys: readonly K[],
): new () => Omit<Data<T>, K> {
  const omitted = keySet('Omit', keys);
  return derived('Omit', [{ source: source as Class, keeps: (key) => !omitted.has(key) }]);
}

/** A class with the fields of `source`, each optional and with no default, as for an update. */
export function PartialType<T>(
  source: ClassOf<T>,
  options: PartialOptions = {},
): new () => Partial<Data<T>> {
  const table = { skipNullProperties: { check: mustBeBoolean } };
  refuse('PartialType', optionProblems(options, table), 'made');
  return derived('Partial', [{ source: source as Class, keeps: everyKey, partial: options }]);
}

/** A class with the fields of all these. Of two fields with one name, the later one counts. */
export function IntersectionType<Classes extends (Class | AnyClass)[]>(
  ...sources: Classes
): new () => DataOfAll<Classes> & object {
  return derived(
    'Intersection',
    sources.map((source) => ({ source: source as Class, keeps: everyKey })),
  );
}
