import { type Converter, type Mode, narrow } from '../../engine/converter.js';
import { isKnownKey, locate } from '../../engine/program.js';
import type { Run } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { getAt } from '../../support/key-paths.js';
import { classOf, type Dict, get, isMap, isObject, isPlain, put } from '../../support/objects.js';
import { keyWriter } from '../../types/keys.js';
import { unknown } from '../../types/unknown.js';

/** What merging needs of the patch that it is part of. */
export interface Merging {
  readonly run: Run;
  readonly mode: Mode;
  patchInstance(self: Dict, patch: Dict, depth: number, tag?: string): void;
}

interface Destination {
  type: Converter;
  /** A function of the user's sees the value before the type does. */
  isPrepared?: boolean;
}

/** An unknown value may be null too, but there the RFC's meaning wins. */
export const holdsNull = (type: Converter) => !type.anything && type.is(null);

/** The raw value that `patch` makes of `current`. An instance that stays is patched in place. */
export function merge(
  merging: Merging,
  { type, isPrepared }: Destination,
  current: unknown,
  patch: unknown,
  depth: number,
): unknown {
  if (!isPlain(patch)) return patch;
  const { run, mode } = merging;
  const shape = narrow(type, patch, mode);
  const deflated = () => run.trial(() => type.deflater({ mode })(current, run, depth)).result;

  if (isObject(current) && !shape.anything && mode.typeOfInstance(current)) {
    const { fields } = bindClass(classOf(current), mode);
    const coerces = isPrepared || shape.converts === 'coercion';
    // Such a patch is a value for a coercion, and not a change to the instance.
    if (coerces && Object.keys(patch).some((key) => !isKnownKey(fields, key))) return patch;
    const layers = layersOf(type, patch, mode);
    const tag = layers.find((layer) => layer.tag !== undefined)?.tag;
    const stays =
      tag === undefined
        ? !(layers.some(({ choice }) => choice) && rulesOut(patch, fields))
        : classOf(current) === shape.target || keepsTag(patch, tag, deflated());
    if (stays) {
      merging.patchInstance(current, patch, depth, tag);
      return current;
    }
  }

  const entries = entriesOf(current, shape, patch, merging);
  const base = !isObject(entries) || (isPlain(entries) && shape.element) ? entries : deflated();
  return mergeKeys(merging, shape, isPlain(base) ? { ...base } : {}, patch, depth);
}

/** A Map as an object. Keys that have a type are spelled as the patch spells them. */
function entriesOf(current: unknown, { keys }: Converter, patch: Dict, { run, mode }: Merging) {
  const entries = isMap(current)
    ? [...current]
    : keys && isPlain(current) && Object.entries(current);
  if (!entries) return current;
  if (!keys) return Object.fromEntries(entries) as Dict;
  const written = keyWriter(keys, mode, run.settings);
  const spellings = new Map(Object.keys(patch).map((key) => [written(key), key]));
  const spell = (key: string) => spellings.get(key) ?? key;
  return Object.fromEntries(entries.map(([key, item]) => [spell(written(key)), item]));
}

function mergeKeys(merging: Merging, shape: Converter, into: Dict, patch: Dict, depth: number) {
  for (const [key, item] of Object.entries(patch)) {
    if (item === undefined) continue;
    const member = shape.members?.find(({ name }) => name === key)?.type;
    if (item === null && !(member && holdsNull(member))) {
      delete into[key];
      continue;
    }
    merging.run.path[depth] = key;
    const type = member ?? shape.element?.(key) ?? unknown;
    put(into, key, merge(merging, { type }, get(into, key), item, depth + 1));
  }
  return into;
}

/** A type, and each that it hands `json` to. */
const layersOf = (type: Converter | undefined, json: Dict, mode: Mode): Converter[] =>
  type ? [type, ...layersOf(type.inner?.(json, mode), json, mode)] : [];

function keepsTag(patch: Dict, tag: string, currentJSON: unknown): boolean {
  const given = get(patch, tag);
  return given === undefined || given === getAt(currentJSON, [tag]);
}

/** Does the patch remove a required field, or change a literal, as for another member of a union? */
const rulesOut = (patch: Dict, fields: readonly BoundField[]) =>
  fields.some((field) => {
    const { type } = field;
    const value = getAt(patch, locate(field, patch));
    if (value === null) return field.required && !holdsNull(type);
    return value !== undefined && !isObject(value) && type.discriminates && !type.is(value);
  });
