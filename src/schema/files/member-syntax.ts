import type { FieldOptions } from '../../catalog/catalog.js';
import { USUAL_OPTIONS } from '../../catalog/check-options.js';
import { OPTIONS } from '../../catalog/tables.js';
import { excerpt } from '../../support/excerpt.js';
import { type Dict, get, isArray, isPlain, put } from '../../support/objects.js';
import type { TypeLike } from '../../types/public.js';
import * as t from '../../types/t.js';
import { makeOptionsReader, type Report, type Syntax } from './read-options.js';

const textOrList = t.union(String, [String]);

/** What a field has in a file, beside the options of `@Attr` that say how they are written there. */
const OWN = { type: String, lazy: Boolean, coerce: Boolean };

const FIELD: Record<string, TypeLike> = { ...OWN };
for (const [name, { inFiles }] of Object.entries(OPTIONS.field)) {
  if (inFiles) FIELD[name] = inFiles(t) as TypeLike;
}

const usualInFiles = USUAL_OPTIONS.field.filter((name) => name in FIELD && name !== 'meta');
const USUAL = ['type', ...usualInFiles, 'lazy', 'coerce', 'meta'];

const COMMAND = { type: String, get: textOrList, set: textOrList };

export type FieldSyntax = Omit<Syntax<typeof OWN>, 'type'> &
  FieldOptions & { type?: string | Dict };
export type CommandSyntax = Syntax<typeof COMMAND>;

const readField = makeOptionsReader(FIELD, USUAL);
const readCommand = makeOptionsReader(COMMAND);

const EXAMPLE = 'Write a type such as string, a map of options, or a list of get and set';

/** `- get: …` and `- set: …` as one map. A mistake in it is reported at its item. */
function readList(items: unknown[], report: Report): CommandSyntax {
  const merged: Dict = {};
  for (const [index, item] of items.entries()) {
    if (!isPlain(item))
      report(
        `expected get, set or type, got ${excerpt(item)}. For a list write a type such as string[]`,
        index,
      );
    const options = isPlain(item)
      ? readCommand(item, (m, ...path) => report(m, index, ...path))
      : {};
    for (const [key, value] of Object.entries(options)) {
      if (get(merged, key) !== undefined) report(`${key} is given twice. Keep one`, index, key);
      put(merged, key, value);
    }
  }
  return merged;
}

/** Any spelling of a member as a map of options. Undefined if too little of it can be read. */
export function readMember(
  given: unknown,
  report: Report,
): { field: FieldSyntax } | { command: CommandSyntax } | undefined {
  if (typeof given === 'string') return { field: { type: given } };
  const isCommand = (item: unknown) => isPlain(item) && ('get' in item || 'set' in item);
  if (isArray(given) && given.length > 0) {
    const command = readList(given, report);
    if (given.every(isPlain) && !given.some(isCommand)) report('it has no get and no set. Add one');
    return { command };
  }
  if (!isPlain(given)) return void report(`expected a member, got ${excerpt(given)}. ${EXAMPLE}`);
  if (isCommand(given)) return { command: readCommand(given, report) };
  if (given.type === undefined) report('it has no type. Write type: string, or name a class');
  const { type, ...options } = given;
  return {
    field: isPlain(type) ? { ...readField(options, report), type } : readField(given, report),
  };
}
