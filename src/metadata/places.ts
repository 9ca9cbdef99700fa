import {
  isMappedInstance,
  type Reader,
  readerOf,
  type Scope,
  underTag,
} from '../engine/converter.js';
import { Form } from '../engine/form.js';
import type { Run, RunSettings } from '../engine/run.js';
import { classOf, type Dict, isMap, isSet } from '../support/objects.js';
import { isWholeClass, partialScope } from '../types/classes.js';
import { keyWriter } from '../types/keys.js';
import { resolve } from '../types/resolve.js';
import { opaque } from '../types/stand-ins.js';
import { layersOfValue } from '../types/type-of-value.js';
import { unknown } from '../types/unknown.js';
import { bindClass } from './bind.js';
import type { BoundField } from './bound-field.js';
import { type KeyTable, keyTableOf, withTagsTaken } from './key-table.js';

// For code that goes through JSON by its types, and does not inflate it.

/** A value's place in JSON, with the type that is declared for it. */
export interface Place extends Reader {
  /** Set where the value is a field's. */
  field?: BoundField;
  /** Set once the object there is known to have fields, tags or content. */
  keys?: KeyTable;
}

/** A finished value, with the innermost type that writes it. */
export interface Held extends Place {
  /** For a codec's value: the value on its wire. */
  value: unknown;
  /** The outermost codec on the way to that type. */
  codec?: Reader;
  /** The outermost tagged union on the way. */
  union?: Reader;
}

export const placeOf = (field: BoundField): Place => ({
  type: field.type,
  scope: field.scope,
  field,
});

/** True if null in a patch is a value in this place, and does not remove its key. */
export function acceptsNull({ field }: Place): boolean {
  // An unknown value may be null too, but there the RFC's meaning wins, unless it cannot be absent.
  return !!field?.type.is(null) && (!field.type.anything || field.required);
}

/** True if null in an array of fields is a value for this place, as it is in a document. */
export const readsNull = ({ field, scope }: Place): boolean =>
  !!field && !!(field.type.forms(scope.mode) & Form.null);

/** A new object with the entries of a record or a Map. Keys that have a type are spelled as in `like`. */
export function entriesOfHeld(
  { type, scope, value }: Held,
  settings: RunSettings,
  like: Dict = {},
): Dict {
  const entries = isMap(value)
    ? [...value]
    : Object.entries(isSet(value) ? [...value] : (value as Dict));
  if (!type.keys) return Object.fromEntries(entries) as Dict;
  const written = keyWriter(type.keys, scope.mode, settings);
  const spellings = new Map(Object.keys(like).map((key) => [written(key), key]));
  const spell = (key: string) => spellings.get(key) ?? key;
  return Object.fromEntries(entries.map(([key, item]) => [spell(written(key)), item]));
}

/** The type that would read `json` in a place, as the inflater finds by trying. It reports nothing. */
export const askReader = (place: Reader, json: unknown, run: Run, depth: number): Reader =>
  run.quietly(() => readerOf(place, json, run, depth)) as Reader;

/** A reader, with the table of its keys if it has one. `target` is the class to go by. */
export function withKeys({ type, scope }: Reader, target = type.target): Place {
  if (type.keyTable) return { type, scope, keys: type.keyTable(scope) };
  const boundClass = target && bindClass(target, withTagsTaken(scope.mode, target, scope.tags));
  return { type, scope, keys: boundClass && keyTableOf(boundClass, scope.tags) };
}

/** The place under one key of an object or an array. A spread field's key gives that field's place. */
export function placeUnder({ type, scope, keys }: Place, key: string | number): Place {
  if (!keys) return { type: type.element?.(key) ?? unknown, scope };
  const owner = keys.ownerOf(key);
  if (owner && 'field' in owner) return placeOf(owner.field);
  if (owner?.kind === 'content') return owner.reader;
  const nested = owner?.kind === 'nested' ? owner.keys : undefined;
  return { type: unknown, scope: { mode: scope.mode }, keys: nested };
}

/** The scope that a type gives to the types within it. */
function scopeWithin({ type, scope }: Reader): Scope {
  if (type.tag) return underTag(type, scope);
  return type.partial ? partialScope(scope) : scope;
}

/** The type that writes a finished value, which has no need to be chosen by JSON. */
export function heldAt(place: Reader, value: unknown, run: Run, depth: number): Held {
  let reader = place;
  let union: Reader | undefined;
  for (const type of layersOfValue(place.type, value)) {
    if (type.tag) union ??= { type, scope: reader.scope };
    reader = { type, scope: scopeWithin({ type, scope: reader.scope }) };
  }
  const { type, scope } = reader;
  if (type.unwrap && type.is(value)) {
    const wire = run.quietly(() => type.unwrap!(value, run, depth));
    return { ...heldAt({ type: type.parts![0]!, scope }, wire, run, depth), codec: reader };
  }
  const isInstance = isMappedInstance(value, scope.mode);
  if (type.alternatives && !isInstance) return { ...withKeys(readerOf(reader, value)), value };
  if (type.alternatives) reader = { type: resolve(classOf(value as Dict)), scope };
  const isOfClass = isInstance && isWholeClass(reader.type);
  return { ...withKeys(reader, isOfClass ? classOf(value) : undefined), value, union };
}

/**
 * Each class, envelope and container that may read an object or an array in a place. With `json`, also
 * the sources of coercions, and whatever a type chooses for that JSON besides its parts.
 */
export function possibleReaders(place: Place, json?: unknown): Place[] {
  if (place.keys) return [place];
  const scopes = new Map([[place.type, place.scope]]);
  const readers: Place[] = [];
  // A Map's iterator also visits what is added on the way.
  for (const [type, scope] of scopes) {
    if (type.members ?? type.element) readers.push(withKeys({ type, scope }));
    if (type.element) continue;
    const { parts = [], converts, alternatives } = type;
    const inner =
      converts === 'coercion' && !json ? parts.slice(0, 1) : (alternatives?.() ?? parts);
    for (const part of [...inner, type.choose?.(json, scope)?.type]) {
      if (part && !scopes.has(part)) scopes.set(part, scopeWithin({ type, scope }));
    }
  }
  return readers;
}

/** Each reader once. Several members may lead to the same one, which would double the work at each level. */
export const distinct = (readers: Place[]): Place[] => [
  ...new Map(
    readers.map((each) => [each.type.keyTable ? each.type : (each.keys ?? each.type), each]),
  ).values(),
];

/** The places under one key, for each of several readers. That of a spread field comes before those within it. */
export const placesUnder = (readers: Place[], key: string | number, json: unknown): Place[] =>
  readers.flatMap((reader) => {
    const place = placeUnder(reader, key);
    if (reader.keys?.ownerOf(key)?.kind !== 'spread') return place;
    return [{ ...place, type: opaque }, ...placesUnder(possibleReaders(place, json), key, json)];
  });

/** True if both would read an object as the same thing. Each tag of a class has an envelope of its own. */
export function isSameReader(a: Reader, b: Reader): boolean {
  if (a.type.contentKey !== undefined)
    return a.type.contentKey === b.type.contentKey && a.type.parts![0] === b.type.parts![0];
  if (!a.type.target) return a.type === b.type;
  return a.type.target === b.type.target && !a.scope.partial === !b.scope.partial;
}
