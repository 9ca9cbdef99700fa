import { type Converter, type Member, type Mode, narrow } from '../engine/converter.js';
import type { Direction } from '../engine/step.js';
import { getAt, type KeyPath } from '../support/key-paths.js';
import { type Dict, isArray, isObject, isPlain } from '../support/objects.js';
import { opaque } from './stand-ins.js';

// A class ignores keys that it does not know, so an earlier member of a union would take the JSON of a
// later one that only has more fields, and lose those.

/** How a later type compares with an earlier one, in what it takes of a value. */
type Coverage = 'more' | 'same' | 'other';

interface Comparing {
  direction: Direction;
  mode: Mode;
}

const combined = (coverages: Coverage[]): Coverage =>
  coverages.includes('other') ? 'other' : coverages.includes('more') ? 'more' : 'same';

function compare(later: Converter, earlier: Converter, value: unknown, how: Comparing): Coverage {
  // A union within makes its own choice.
  if (later === earlier || later.choice || earlier.choice || !isObject(value)) return 'same';
  const [ours, theirs] = [later, earlier].map((type) => narrow(type, value, how.mode)) as [
    Converter,
    Converter,
  ];
  if (ours.members && theirs.members) {
    return isPlain(value) ? compareClasses(ours.members, theirs.members, value, how) : 'same';
  }
  if (!ours.container || !theirs.container) return 'same';
  const entries = isArray(value) || isPlain(value) ? Object.entries(value) : [];
  return combined(
    entries.map(([key, item]) => compare(ours.element!(key)!, theirs.element!(key)!, item, how)),
  );
}

/** `later` takes more only if `earlier` takes, and asks for, nothing that it does not. */
function compareClasses(
  later: readonly Member[],
  earlier: readonly Member[],
  value: Dict,
  how: Comparing,
): Coverage {
  const [ours, theirs] = [later, earlier].map((members) => takenBy(members, value, how)) as [
    Taken,
    Taken,
  ];
  const wanted = later.filter(isRequired).flatMap((member) => placesOf(member, how));
  const isWanted = (member: Member) =>
    placesOf(member, how).some((place) => wanted.includes(place));
  if (!earlier.filter(isRequired).every(isWanted)) return 'other';

  const coverages = [...theirs].map(([place, { type, item }]): Coverage => {
    const own = ours.get(place);
    return own ? compare(own.type, type, item, how) : 'other';
  });
  return combined([...coverages, ours.size > theirs.size ? 'more' : 'same']);
}

const isRequired = ({ required, names }: Member) => required && !names[0]!.spread;

const pathsOf = ({ key, names }: Member, { direction }: Comparing): readonly KeyPath[] =>
  direction === 'deflater' ? [[key]] : names;

const placesOf = (member: Member, how: Comparing) =>
  pathsOf(member, how).map((keys) => JSON.stringify(keys));

/** What a class takes of an object, by each value's keys. */
type Taken = Map<string, { type: Converter; item: unknown }>;

function takenBy(members: readonly Member[], value: Dict, how: Comparing): Taken {
  const taken: Taken = new Map();
  for (const member of members) {
    for (const keys of pathsOf(member, how)) {
      const item = getAt(value, keys);
      if (item === undefined) continue;
      if (!keys.spread) taken.set(JSON.stringify(keys), { type: member.type, item });
      else
        for (const key of Object.keys(item as Dict))
          taken.set(JSON.stringify([key]), { type: opaque, item });
    }
  }
  return taken;
}

/** Would `earlier` shadow `later`, and lose some of this value? */
export const takesMoreThan = (
  later: Converter,
  earlier: Converter,
  value: unknown,
  how: Comparing,
) => compare(later, earlier, value, how) === 'more';

/** The candidates for a value, with each one before any earlier one that would shadow it. */
export function unshadowed<T extends { part: Converter }>(
  candidates: T[],
  value: unknown,
  how: Comparing,
): T[] {
  const ordered: T[] = [];
  for (const candidate of candidates) {
    const place = ordered.findIndex(({ part }) => takesMoreThan(candidate.part, part, value, how));
    ordered.splice(place < 0 ? ordered.length : place, 0, candidate);
  }
  return ordered;
}
