import { spellings } from '../../features/text/exact-numbers.js';
import { Mapper } from '../../mapper/mapper.js';
import { cached } from '../../support/cache.js';
import { type Dict, isArray, isPlain } from '../../support/objects.js';
import { type Scalar, SCALARS, TEXT_TYPES } from './scalars.js';

/** All that was seen at one place in the samples. */
export interface Slot {
  kinds: Set<'null' | 'boolean' | 'int' | 'float' | 'bigint' | 'string' | 'other'>;
  /** The richer types that every string so far came back from unchanged. */
  textTypes: Scalar[];
  elements?: Slot;
  shape?: Shape;
}

/** The objects seen at one place, or at several once they are found to be alike. */
export interface Shape {
  count: number;
  fields: Map<string, { count: number; slot: Slot }>;
  /** Set, in place of `fields`, where the keys are data. */
  values?: Slot;
  /** The shape that this one became part of. */
  merged?: Shape;
}

export const newSlot = (): Slot => ({ kinds: new Set(), textTypes: TEXT_TYPES });

function comesBack(text: string, { type }: Scalar): boolean {
  const result = Mapper.tryFromJSON(type, text);
  return result.ok && Mapper.toJSON(result.value, { type }) === text;
}

function observeText(slot: Slot, text: string): void {
  slot.kinds.add('string');
  // "a:b" is a valid URL too, but nobody means it as one.
  const candidates = slot.textTypes.filter((type) => type !== SCALARS.url || text.includes('://'));
  slot.textTypes = candidates.filter((type) => comesBack(text, type));
}

export function observe(slot: Slot, value: unknown, spelling = ''): void {
  if (value === null) slot.kinds.add('null');
  else if (typeof value === 'string') observeText(slot, value);
  else if (typeof value === 'boolean') slot.kinds.add('boolean');
  else if (typeof value === 'bigint') slot.kinds.add('bigint');
  else if (Number.isFinite(value)) {
    // Whoever wrote 100.0 may well write 100.5.
    slot.kinds.add(Number.isSafeInteger(value) && !/[.e]/i.test(spelling) ? 'int' : 'float');
  } else if (isArray(value)) {
    const elements = (slot.elements ??= newSlot());
    const spelled = spellings.get(value);
    for (const [index, item] of value.entries()) observe(elements, item, spelled?.get(`${index}`));
  } else if (isPlain(value)) observeObject((slot.shape ??= { count: 0, fields: new Map() }), value);
  else slot.kinds.add('other');
}

function observeObject(shape: Shape, object: Dict): void {
  shape.count++;
  for (const [key, item] of Object.entries(object)) {
    if (item === undefined) continue;
    const field = cached(shape.fields, key, () => ({ count: 0, slot: newSlot() }));
    field.count++;
    observe(field.slot, item, spellings.get(object)?.get(key));
  }
}
