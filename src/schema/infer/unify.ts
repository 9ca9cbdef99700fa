import { newSlot, type Shape, type Slot } from './observe.js';

export function current(shape: Shape): Shape {
  let last = shape;
  while (last.merged) last = last.merged;
  return last;
}

/** Joins what was seen at two places. A list of work, since recursive shapes unfold without end. */
function unify(first: Slot, second: Slot): void {
  const work: [into: Slot, from: Slot][] = [[first, second]];

  function spill(shape: Shape): Slot {
    const values = (shape.values ??= newSlot());
    for (const { slot } of shape.fields.values()) work.push([values, slot]);
    shape.fields.clear();
    return values;
  }

  function join(into: Shape, from: Shape): void {
    if (into === from) return;
    from.merged = into;
    into.count += from.count;
    if (into.values ?? from.values) return void work.push([spill(into), spill(from)]);
    // A new key goes after the one that it followed, so that the fields keep the samples' order.
    const order = [...into.fields];
    let place = -1;
    for (const [key, field] of from.fields) {
      const known = into.fields.get(key);
      if (known) {
        known.count += field.count;
        work.push([known.slot, field.slot]);
        place = order.findIndex(([other]) => other === key);
      } else order.splice(place < 0 ? order.length : ++place, 0, [key, field]);
    }
    into.fields = new Map(order);
  }

  for (const [into, from] of work) {
    for (const kind of from.kinds) into.kinds.add(kind);
    into.textTypes = into.textTypes.filter((type) => from.textTypes.includes(type));
    if (from.elements) work.push([(into.elements ??= newSlot()), from.elements]);
    if (from.shape) join(current((into.shape ??= from.shape)), current(from.shape));
  }
}

export const unifyShapes = (into: Shape, from: Shape) =>
  unify({ ...newSlot(), shape: into }, { ...newSlot(), shape: from });

/** Makes a map of a shape, with all its fields as the values. */
export const toMap = (shape: Shape) =>
  unifyShapes(shape, { count: 0, fields: new Map(), values: newSlot() });

/** The forms of JSON seen in a slot, null aside. */
export const formsIn = ({ kinds, elements, shape }: Slot): string[] => [
  ...new Set(
    [...kinds].flatMap((kind) =>
      kind === 'null' ? [] : kind.replace(/^(int|float|bigint)$/, 'number'),
    ),
  ),
  ...(elements ? ['array'] : []),
  ...(shape ? ['object'] : []),
];
