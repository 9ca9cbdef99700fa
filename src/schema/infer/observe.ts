import { spellings } from '../../features/text/exact-numbers.js';
import { Mapper } from '../../mapper/mapper.js';
import { cached } from '../../support/cache.js';
import { type Dict, isArray, isJSONPrimitive, isPlain } from '../../support/objects.js';
import { type Scalar, SCALARS } from '../source/scalars.js';
import { isCrowded, isOdd } from './maps.js';
import {
  addValues,
  type Group,
  newShape,
  newSlot,
  type Shape,
  type Slot,
  type Tags,
} from './slot.js';
import { mergedShapeOf, toMap } from './unify.js';

/** Keys that may say what kind of object this is. */
const TAG_KEY = /^[_$@]*(type|kind|tag|typename|op|event|object)$|[-_](type|kind)$/i;
const CAMEL_TAG_KEY = /[a-z](Type|Kind)$/;

/** A key with more values than this is no tag. */
const MAX_TAGS = 200;

/** Past this many groups at one place, all further objects are taken as one. */
const MAX_GROUPS = 5000;

const mayBeTagValue = (value: unknown) =>
  typeof value === 'string'
    ? value.length <= 60
    : typeof value === 'boolean' || Number.isSafeInteger(value);

function comesBack(text: string, { type }: Scalar): boolean {
  const result = Mapper.tryFromJSON(type, text);
  return result.ok && Mapper.toJSON(result.value, { type }) === text;
}

/** Spares the mapper most texts. "a:b" is a valid URL too, but nobody means it as one. */
const mayBe = (text: string, type: Scalar) =>
  type === SCALARS.url ? text.includes('://') : /^[+-]?\d{4,6}-/.test(text);

function observeText(slot: Slot, text: string): void {
  slot.kinds.add('string');
  slot.texts++;
  if (slot.textTypes.length === 0) return;
  slot.textTypes = slot.textTypes.filter((type) => mayBe(text, type) && comesBack(text, type));
}

function tagsOf(slot: Slot, object: Dict, keys: string[]): Tags {
  const tags: Tags = new Map();
  for (const key of keys) {
    const value = object[key];
    if (!isJSONPrimitive(value) || !mayBeTagValue(value)) continue;
    if (!TAG_KEY.test(key) && !CAMEL_TAG_KEY.test(key)) continue;
    slot.tagsSeen ??= new Map<string, Set<unknown>>();
    const seen = cached(slot.tagsSeen, key, () => new Set());
    if (seen.size > MAX_TAGS) continue;
    seen.add(value);
    tags.set(key, value);
  }
  return tags;
}

/** Objects are kept apart by their tags, or else by their first key, until all have been seen. */
function groupFor(slot: Slot, object: Dict, keys: string[]): Group {
  const groups = (slot.groupsByLook ??= new Map<string, Group>());
  const tags = tagsOf(slot, object, keys);
  const [first = ''] = keys;
  // Maps would each start with another key.
  const start = groups.has(`:${first}`) || !isOdd(first) ? `:${first}` : 'data';
  const look = tags.size > 0 ? JSON.stringify([...tags]) : start;
  const isExtra = groups.size >= MAX_GROUPS && !groups.has(look);
  return cached(groups, isExtra ? '' : look, () => {
    const group = { shape: newShape(), tags: isExtra ? new Map() : tags };
    slot.groups.push(group);
    return group;
  });
}

/** Notes what samples show. */
export class Observer {
  private fieldsSeen = 0;

  observe(slot: Slot, value: unknown, spelling = ''): void {
    if (slot.values && isJSONPrimitive(value)) addValues(slot, [value]);
    if (value === null) slot.kinds.add('null');
    else if (typeof value === 'string') observeText(slot, value);
    else if (typeof value === 'boolean') slot.kinds.add('boolean');
    else if (typeof value === 'bigint') slot.kinds.add('bigint');
    else if (Number.isFinite(value)) {
      // Whoever wrote 100.0 may well write 100.5.
      slot.kinds.add(Number.isSafeInteger(value) && !/[.e]/i.test(spelling) ? 'int' : 'float');
    } else if (isArray(value)) this.observeElements((slot.elements ??= newSlot()), value);
    else if (isPlain(value)) this.observeObject(slot, value);
    else slot.kinds.add('other');
  }

  private observeElements(slot: Slot, items: unknown[]): void {
    const spelled = spellings.get(items);
    for (const [index, item] of items.entries()) this.observe(slot, item, spelled?.get(`${index}`));
  }

  private observeObject(slot: Slot, object: Dict): void {
    const keys = Object.keys(object).filter((key) => object[key] !== undefined);
    const shape = mergedShapeOf(groupFor(slot, object, keys).shape);
    const spelled = spellings.get(object);
    shape.count++;
    for (const key of keys) {
      this.observe(shape.values ?? this.countField(shape, key), object[key], spelled?.get(key));
    }
    if (isCrowded(shape)) toMap(shape);
  }

  private countField({ fields }: Shape, key: string): Slot {
    const field = cached(fields, key, () => ({
      count: 0,
      rank: this.fieldsSeen++,
      slot: newSlot(),
    }));
    field.count++;
    return field.slot;
  }
}
