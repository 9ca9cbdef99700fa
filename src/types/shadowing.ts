import { type Converter, type Member, type Mode, narrow } from '../engine/converter.js';
import type { Direction } from '../engine/step.js';
import { firstKeysOf } from '../support/key-paths.js';
import { type Dict, get } from '../support/objects.js';

// A class ignores keys that it does not know, so an earlier member of a union would take the JSON of a
// later one that only has more fields, and lose those.

const keysOf = (members: readonly Member[], direction: Direction) =>
  members.flatMap(({ key, names }) =>
    direction === 'deflater' ? key : names.flatMap(firstKeysOf),
  );

const isRequired = ({ required }: Member) => required;

/** Does `later` take more of the object's keys than `earlier`, which asks for nothing that it does not? */
function outdoes(
  later: readonly Member[],
  earlier: readonly Member[],
  value: Dict,
  way: Direction,
) {
  const has = (key: unknown) => get(value, key as string) !== undefined;
  const ours = keysOf(later, way).filter(has);
  const theirs = keysOf(earlier, way).filter(has);
  if (!theirs.every((key) => ours.includes(key)) || ours.every((key) => theirs.includes(key))) {
    return false;
  }
  const wanted = keysOf(later.filter(isRequired), way);
  const isWanted = (member: Member) => keysOf([member], way).some((key) => wanted.includes(key));
  return earlier.filter(isRequired).every(isWanted);
}

/** The candidates for an object, with each one before any earlier one that would shadow it. */
export function unshadowed<T extends { part: Converter }>(
  candidates: T[],
  value: Dict,
  direction: Direction,
  mode: Mode,
): T[] {
  const membersOf = ({ part }: T) => narrow(part, value, mode).members;
  const ordered: T[] = [];
  for (const candidate of candidates) {
    const members = membersOf(candidate);
    const place = ordered.findIndex((earlier) => {
      const others = membersOf(earlier);
      return members && others && outdoes(members, others, value, direction);
    });
    ordered.splice(place < 0 ? ordered.length : place, 0, candidate);
  }
  return ordered;
}
