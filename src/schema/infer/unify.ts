import { addValues, type Field, newShape, newSlot, type Shape, type Slot } from './slot.js';

export function mergedShapeOf(shape: Shape): Shape {
  let last = shape;
  while (last.merged) last = last.merged;
  if (shape.merged) shape.merged = last;
  return last;
}

export const shapesIn = ({ groups }: Slot, most?: number): Shape[] =>
  groups.slice(0, most).map(({ shape }) => mergedShapeOf(shape));

/**
 * Joins what was seen at two places. Their objects stay in groups, for `sortOut` to join when it
 * comes to them, so this ends even where shapes are recursive.
 */
function mergeSlot(from: Slot, into: Slot): void {
  for (const kind of from.kinds) into.kinds.add(kind);
  into.needsRegrouping = true;
  into.texts += from.texts;
  into.textTypes = into.textTypes.filter((type) => from.textTypes.includes(type));
  addValues(into, from.values);
  for (const group of from.groups) into.groups.push(group);
  if (from.elements) mergeSlot(from.elements, (into.elements ??= newSlot()));
}

/** Makes a map of a shape, with all its fields as the values. */
export function toMap(shape: Shape): Slot {
  const values = (shape.values ??= newSlot());
  for (const { slot } of shape.fields.values()) mergeSlot(slot, values);
  shape.fields.clear();
  return values;
}

function joinShapes(into: Shape, from: Shape): void {
  from.merged = into;
  into.count += from.count;
  into.tag ??= from.tag;
  if (into.values ?? from.values) return mergeSlot(toMap(from), toMap(into));
  for (const [key, field] of from.fields) {
    const known = into.fields.get(key);
    if (known) {
      known.count += field.count;
      known.rank = Math.min(known.rank, field.rank);
      mergeSlot(field.slot, known.slot);
    } else into.fields.set(key, field);
  }
}

/** Makes one shape of several that stand at one place, with its keys in the order they were seen. */
export function joinAll(shapes: Shape[]): Shape {
  const [into = newShape(), ...others] = new Set(shapes.map(mergedShapeOf));
  if (others.length === 0) return into;
  for (const shape of others) joinShapes(into, shape);
  into.fields = new Map([...into.fields].sort(([, a], [, b]) => a.rank - b.rank));
  return into;
}

/** Makes one shape of two that stand apart. A new key goes after the one that it followed. */
export function joinAlike(into: Shape, from: Shape): void {
  const followers = new Map<string, [string, Field][]>();
  let run: [string, Field][] | undefined;
  for (const entry of from.fields) {
    if (into.fields.has(entry[0])) followers.set(entry[0], (run = []));
    else run?.push(entry);
  }
  const hasNewKeys = [...followers.values()].some((entries) => entries.length > 0);
  const order = hasNewKeys
    ? [...into.fields].flatMap((entry) => [entry, ...(followers.get(entry[0]) ?? [])])
    : [];
  joinShapes(into, from);
  if (hasNewKeys) into.fields = new Map([...order, ...into.fields]);
}
