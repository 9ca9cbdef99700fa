import * as t from '../../mapper/t.js';
import type { Path } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { type Class, type Dict, isArray, isPlain, mapValues } from '../../support/objects.js';
import type { TypeLike } from '../../types/public.js';
import { makeOptionsReader, type Report, type Syntax, within } from './read-options.js';
import { type ClassFinder, parseType } from './type-expression.js';

// A type that has parts is written as a map. One of its keys is the name that the type has in `t`.

const MAX_DEPTH = 32;

/** Reads a type that lies at these keys within the map. */
type ReadPart = (given: unknown, ...keys: Path) => TypeLike;

/** Gives undefined if the map has a mistake, which it has reported. */
type TypeReader = (given: Dict, part: ReadPart, report: Report) => TypeLike | undefined;

function form<F extends Record<string, TypeLike>>(
  options: F,
  make: (given: Required<Syntax<F>>, part: ReadPart) => TypeLike,
): TypeReader {
  const read = makeOptionsReader(options);
  return (given, part, report) => {
    const right = read(given, report);
    const isWhole = Object.keys(right).length === Object.keys(given).length;
    return isWhole ? make(right as Required<Syntax<F>>, part) : undefined;
  };
}

const literal = t.nullable(t.union(String, Number, Boolean));

const members = t.record(t.unknown);

const readMembers = (given: Dict, name: string, part: ReadPart) =>
  mapValues(given, (member, tag) => part(member, name, tag)) as Record<string, Class>;

const container = (name: 'record' | 'map') =>
  form({ [name]: t.unknown, keys: t.unknown }, (given, part) => {
    const value = part(given[name], name);
    const make = t[name] as (...types: TypeLike[]) => TypeLike;
    return given.keys === undefined ? make(value) : make(part(given.keys, 'keys'), value);
  });

const FORMS: Record<string, TypeReader> = {
  enum: form(
    { enum: [literal], open: Boolean, fallback: literal },
    ({ enum: values, ...options }) => t.enum(values, options),
  ),
  array: form({ array: t.unknown }, ({ array }, part) => [part(array, 'array')]),
  record: container('record'),
  map: container('map'),
  union: form({ union: [t.unknown] }, ({ union }, part) =>
    t.union(...union.map((member, index) => part(member, 'union', index))),
  ),
  tagged: form(
    {
      tagged: t.union(members, [t.tuple(t.union(String, Number, Boolean), t.unknown)]),
      tag: t.union(String, [String]),
      content: String,
      fallback: t.unknown,
    },
    ({ tagged, tag = 'type', content, fallback }, part) => {
      const options = {
        content,
        ...(fallback !== undefined && { fallback: part(fallback, 'fallback') as Class }),
      };
      if (!isArray(tagged)) return t.tagged(tag, readMembers(tagged, 'tagged', part), options);
      const pairs = tagged.map(
        ([name, member], index) => [name, part(member, 'tagged', index, 1) as Class] as const,
      );
      return t.tagged(tag, pairs, options);
    },
  ),
  keyed: form({ keyed: members }, ({ keyed }, part) => t.keyed(readMembers(keyed, 'keyed', part))),
  ref: form({ ref: String, by: String }, ({ ref, by }, part) =>
    t.ref(part(ref, 'ref') as Class<Dict>, { by }),
  ),
};

const NAMES = Object.keys(FORMS).join(', ');

/** The type that a map describes. It is `t.unknown` if the map has a mistake. */
export function readTypeMap(root: Dict, classNamed: ClassFinder, reportInRoot: Report): TypeLike {
  let isRight = true;

  function read(given: unknown, report: Report, depth: number): TypeLike | undefined {
    if (typeof given === 'string') return readName(given, classNamed, report);
    if (!isPlain(given)) return void report(`expected a type, got ${excerpt(given)}`);
    if (depth === MAX_DEPTH) return void report(`types may nest only ${MAX_DEPTH} deep`);
    const name = Object.keys(given).find((key) => Object.hasOwn(FORMS, key));
    if (name === undefined) return void report(`a type that is a map needs one of ${NAMES}`);
    const part: ReadPart = (inner, ...keys) =>
      read(inner, within(report, ...keys), depth + 1) ?? t.unknown;
    return FORMS[name]!(given, part, report);
  }

  const report: Report = (...mistake) => {
    isRight = false;
    reportInRoot(...mistake);
  };
  const type = read(root, report, 0);
  return isRight ? type! : t.unknown;
}

function readName(text: string, classNamed: ClassFinder, report: Report): TypeLike | undefined {
  const parsed = parseType(text, classNamed);
  if (typeof parsed === 'string') return void report(parsed);
  if (parsed.optional) return void report('only a member can be optional. Leave the ? out');
  return parsed.type;
}
