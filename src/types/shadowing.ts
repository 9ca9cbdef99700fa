import { type Converter, type Member, type Mode, narrow } from '../engine/converter.js';
import type { Direction } from '../engine/step.js';
import { cached } from '../support/cache.js';
import type { Issue } from '../support/errors.js';
import { getAt, type KeyPath, takesKey } from '../support/key-paths.js';
import { type Dict, isArray, isObject, isPlain } from '../support/objects.js';
import { opaque } from './stand-ins.js';

// A class ignores keys that it does not know, so an earlier member of a union would take the JSON of a
// later one that only has more fields, and lose those.

/** How a later type compares with an earlier one, in what it takes of a value. */
type Coverage = 'more' | 'same' | 'other';

export interface Comparing {
  direction: Direction;
  mode: Mode;
}

const combined = (coverages: Coverage[]): Coverage =>
  coverages.includes('other') ? 'other' : coverages.includes('more') ? 'more' : 'same';

function compare(later: Converter, earlier: Converter, value: unknown, how: Comparing): Coverage {
  // A union within makes its own choice.
  if (later === earlier || later.choice || earlier.choice || !isObject(value)) return 'same';
  const ours = narrow(later, value, how.mode);
  const theirs = narrow(earlier, value, how.mode);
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
  if (!wantsAllOf(later, earlier, how.direction)) return 'other';
  const ours = takenBy(later, value, how.direction);
  const theirs = takenBy(earlier, value, how.direction);
  const coverages = [...theirs].map(([place, { type, item }]): Coverage => {
    const own = ours.get(place);
    return own ? compare(own.type, type, item, how) : 'other';
  });
  return combined([...coverages, ours.size > theirs.size ? 'more' : 'same']);
}

/** Where a field may stand. Equal keys give equal ids. */
interface Place {
  member: Member;
  keys: KeyPath;
  id: string;
}

const knownPlaces = {
  inflater: new WeakMap<object, Place[]>(),
  deflater: new WeakMap<object, Place[]>(),
};

const placesOf = (members: readonly Member[], direction: Direction): Place[] =>
  cached(knownPlaces[direction], members, () =>
    members.flatMap((member) => {
      const paths = direction === 'deflater' ? [[member.key]] : member.names;
      return paths.map((keys) => ({ member, keys, id: JSON.stringify(keys) }));
    }),
  );

const isRequired = ({ required, names }: Member) => required && !names[0]!.spread;

const answers = new WeakMap<Place[], WeakMap<object, boolean>>();

/** Does `later` require all that `earlier` does? */
function wantsAllOf(later: readonly Member[], earlier: readonly Member[], direction: Direction) {
  const ours = placesOf(later, direction);
  return cached(
    cached(answers, ours, () => new WeakMap<object, boolean>()),
    earlier,
    () => {
      const wanted = new Set(ours.filter(({ member }) => isRequired(member)).map(({ id }) => id));
      const met = placesOf(earlier, direction).filter(({ id }) => wanted.has(id));
      return earlier
        .filter(isRequired)
        .every((member) => met.some((place) => place.member === member));
    },
  );
}

/** What a class takes of an object, by the id of each value's place. */
function takenBy(members: readonly Member[], value: Dict, direction: Direction) {
  const taken = new Map<string, { type: Converter; item: unknown }>();
  for (const { member, keys, id } of placesOf(members, direction)) {
    const item = getAt(value, keys);
    if (item === undefined) continue;
    if (!keys.spread) taken.set(id, { type: member.type, item });
    else
      for (const key of Object.keys(item as Dict))
        taken.set(JSON.stringify([key]), { type: opaque, item });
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

/** Could that hold for some input? */
export function mayTakeMoreThan(later: Converter, earlier: Converter, mode: Mode): boolean {
  const [ours, theirs] = [later, earlier].map((type) => narrow(type, undefined, mode).members);
  return !!ours && !!theirs && wantsAllOf(ours, theirs, 'inflater');
}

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

/** The type that reads what lies at `path` within a value of `type`, if any does. */
function typeAt(type: Converter, path: KeyPath, mode: Mode): Converter | undefined {
  if (path.length === 0) return type;
  const shape = narrow(type, undefined, mode);
  if (shape.element) {
    const element = shape.element(path[0]!);
    return element && typeAt(element, path.slice(1), mode);
  }
  if (!shape.members) return opaque;
  const { member, keys } =
    placesOf(shape.members, 'inflater').find((place) => takesKey(place.keys, path[0] as string)) ??
    {};
  return member && typeAt(member.type, path.slice(keys!.length), member.scope.mode);
}

export const readsAt = (type: Converter, path: KeyPath, mode: Mode): boolean =>
  !!typeAt(type, path, mode);

/** A field with one possible value says which class an object is of. */
export const isTag = (type: Converter | undefined): boolean => type?.values?.length === 1;

/**
 * `larger` has refused a value with these faults. Would `smaller` take it only by passing over them?
 * It would not if a key of `larger` is missing, or a tag says that the value is something else.
 */
export function hidesFault(
  smaller: Converter,
  larger: Converter,
  faults: Pick<Issue, 'code' | 'path'>[],
  value: unknown,
  how: Comparing,
): boolean {
  const isUnseen = ({ code, path }: (typeof faults)[number]) =>
    code !== 'missing' &&
    !isTag(typeAt(larger, path, how.mode)) &&
    !readsAt(smaller, path, how.mode);
  return takesMoreThan(larger, smaller, value, how) && faults.every(isUnseen);
}
