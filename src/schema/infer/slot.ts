import { Form } from '../../engine/form.js';
import type { Literal } from '../source/nodes.js';
import { type Scalar, TEXT_TYPES } from '../source/scalars.js';

/** All that was seen at one place in the samples. */
export interface Slot {
  kinds: Set<'null' | 'boolean' | 'int' | 'float' | 'bigint' | 'string' | 'other'>;
  /** How many strings there were. */
  texts: number;
  /** The richer types that every string so far came back from unchanged. */
  textTypes: Scalar[];
  /** Each string, number and boolean, for as long as they are few. */
  values?: Set<Literal>;
  elements?: Slot;
  /** The objects. Once they are regrouped, there are several groups only for a union of classes. */
  groups: Group[];
  /** The key that tells those groups apart, if one does. */
  tag?: string;
  /** Another slot was merged into it since it was last regrouped. */
  needsRegrouping?: boolean;
  /** While samples come in: the group for each look of object, and each possible tag's values. */
  groupsByLook?: Map<string, Group>;
  tagsSeen?: Map<string, Set<unknown>>;
}

export type Tags = Map<string, Literal>;

/** Some of the objects at one place, and the possible tags that they all agree on. */
export interface Group {
  shape: Shape;
  tags: Tags;
}

export interface Field {
  count: number;
  /** Lower for a key that was seen sooner. */
  rank: number;
  slot: Slot;
}

/** The objects seen at one place, or at several once they are found to be alike. */
export interface Shape {
  count: number;
  fields: Map<string, Field>;
  /** Set, in place of `fields`, where the keys are data. */
  values?: Slot;
  /** The key by which it is a case of a tagged union. */
  tag?: string;
  /** The shape that this one became part of. */
  merged?: Shape;
}

export const newSlot = (): Slot => ({
  kinds: new Set(),
  texts: 0,
  textTypes: TEXT_TYPES,
  values: new Set(),
  groups: [],
});

export const newShape = (): Shape => ({ count: 0, fields: new Map() });

export const shapeHasFields = ({ fields }: Shape) => fields.size > 0;

/** The keys that every object of a shape had. */
export const steadyKeys = ({ fields, count }: Shape): string[] =>
  [...fields.keys()].filter((key) => fields.get(key)!.count === count);

const MAX_VALUES = 12;

/** With no `values`, there were too many elsewhere. */
export function addValues(slot: Slot, values: Iterable<Literal> | undefined): void {
  for (const value of values ?? []) slot.values?.add(value);
  if (!values || (slot.values?.size ?? 0) > MAX_VALUES) slot.values = undefined;
}

/** The forms of JSON seen in a slot, null aside, as bits. */
export function formsIn({ kinds, elements, groups }: Slot): number {
  let forms = 0;
  if (kinds.has('string')) forms |= Form.string;
  if (kinds.has('int') || kinds.has('float') || kinds.has('bigint')) forms |= Form.number;
  if (kinds.has('boolean')) forms |= Form.boolean;
  if (elements) forms |= Form.array;
  if (groups.length > 0) forms |= Form.object;
  return kinds.has('other') ? Form.any : forms;
}
