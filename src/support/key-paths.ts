import { deepCopy } from './clone.js';
import { type Dict, get, hasFields, isArray, isPlain, mapValues, put } from './objects.js';
import { privateSlot } from './private-slot.js';

/** Where a field lives in its JSON object: one key, or the keys and indexes of a nested name. */
export interface KeyPath extends ReadonlyArray<Key> {
  /** Set on an empty path, for a value whose own keys lie in the object itself. */
  readonly spread?: Spread;
  /** Set where the keys are read in any letter case. */
  readonly anyCase?: AnyCase;
}

export interface AnyCase {
  /** Gives the same text for each spelling of a key. */
  fold(key: string): string;
  matches(a: string, b: string): boolean;
  /** The keys as an object spells them, as far as it has them. */
  spell(object: unknown, keys: KeyPath): KeyPath;
}

/** The same keys, read by this rule for their case. */
export const inCase = (keys: KeyPath, anyCase: AnyCase | undefined): KeyPath =>
  anyCase && !keys.spread ? Object.assign([...keys], { anyCase }) : keys;

/** The keys after the first. */
export const innerKeys = (keys: KeyPath): KeyPath => inCase(keys.slice(1), keys.anyCase);

export const spelledIn = (object: unknown, keys: KeyPath): KeyPath =>
  keys.anyCase?.spell(object, keys) ?? keys;

type Key = string | number;

export interface Spread {
  /** The names within its value. Undefined for `rest`, which takes the keys that nothing else does. */
  readonly names: readonly { keys: KeyPath; isUsed: boolean }[] | undefined;
  /** The keys that it is known to take. */
  keys(): readonly string[];
  takes(key: string): boolean;
  /** An object of the keys that it takes, or undefined if there is none. */
  get(object: Dict): Dict | undefined;
  put(object: Dict, value: unknown): void;
  /** Makes a quicker `get` for generated code. Where that gives undefined, `get` is asked. */
  compileGet?(): ((object: Dict) => unknown) | undefined;
}

/** For an object that a `Spread` has picked: the one that all its keys came from. */
export const ownerOfKeys = /* @__PURE__ */ privateSlot<Dict>();

/** An index belongs in an array, and any other key in an object. */
export const canHold = (holder: unknown, key: Key): holder is Dict =>
  typeof key === 'number' ? isArray(holder) : hasFields(holder);

export function getAt(object: unknown, keys: KeyPath): unknown {
  if (keys.spread) return keys.spread.get(object as Dict);
  for (const key of spelledIn(object, keys))
    object = canHold(object, key) ? get(object, key as string) : undefined;
  return object;
}

/** Sets, or removes for `undefined`. Nested objects are copied first, since they may be shared. */
export function putAt(object: Dict, keys: KeyPath, value: unknown): void {
  if (keys.spread) return keys.spread.put(object, value);
  const [key, ...rest] = spelledIn(object, keys) as string[];
  if (rest.length > 0) {
    const inner = get(object, key!);
    if (value === undefined && getAt(inner, rest) === undefined) return;
    const copy = copyToHold(inner, rest[0]!);
    putAt(copy, rest, value);
    put(object, key!, isArray(copy) ? withoutHoles(copy) : copy);
  } else if (value === undefined) delete object[key!];
  else put(object, key!, value);
  const hasOtherSpelling = keys.anyCase && value === undefined && getAt(object, keys) != null;
  if (hasOtherSpelling) putAt(object, keys, value);
}

const copyToHold = (holder: unknown, key: Key) =>
  (typeof key === 'number'
    ? isArray(holder)
      ? [...holder]
      : []
    : { ...(isPlain(holder) && holder) }) as Dict;

/** JSON has no holes, so null keeps the place of an absent element, unless it was the last. */
function withoutHoles(items: unknown[]): unknown[] {
  if (items.at(-1) === undefined) items.pop();
  return Array.from(items, (item) => item ?? null);
}

/** The keys of an object that a field with this name is known to take, whole or in part. */
export const firstKeysOf = (keys: KeyPath): readonly string[] =>
  keys.spread?.keys() ?? [keys[0] as string];

export function takesKey({ spread, anyCase, 0: first }: KeyPath, key: string): boolean {
  if (spread) return spread.takes(key);
  return first === key || (typeof first === 'string' && !!anyCase?.matches(first, String(key)));
}

/** `object`, after whatever of `leading` it lacks. */
export function withLeading(leading: Dict, object: Dict): Dict {
  const lacking = Object.entries(leading).filter(([key]) => get(object, key) === undefined);
  const own = mapValues(object, (value, key) => {
    const inner = get(leading, key);
    return isPlain(inner) && isPlain(value) ? withLeading(inner, value) : value;
  });
  return { ...mapValues(Object.fromEntries(lacking), deepCopy), ...own };
}

/** `object`, followed by whatever of `extra` it lacks. */
export const withExtras = (object: Dict, extra: Dict): Dict => ({
  ...object,
  ...mapValues(extra, (value, key) => withExtra(get(object, key), value)),
});

function withExtra(own: unknown, extra: unknown): unknown {
  if (isPlain(own) && isPlain(extra)) return withExtras(own, extra);
  if (isArray(own) && isArray(extra)) {
    const length = Math.max(own.length, extra.length);
    return Array.from({ length }, (_, at) => withExtra(own[at] ?? undefined, extra[at] ?? null));
  }
  return own === undefined ? extra : own;
}

/** Is one within the other, or do they want an object and an array in one place? */
export function overlap(a: KeyPath, b: KeyPath): boolean {
  const fork = a.findIndex((key, index) => key !== (b[index] ?? key));
  return fork < 0 || typeof a[fork] !== typeof b[fork];
}
