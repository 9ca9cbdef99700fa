import { cached } from '../../support/cache.js';
import { namer, pascalCase, singular } from '../names.js';
import type { Shape, Slot } from './observe.js';
import { type Place, placesIn } from './places.js';

/** Names that the source imports, that compilers' helpers need, or that a reader would mistake. */
const TAKEN = new Set(
  `Attr Obj Model Ref Mapper Array BigInt Boolean Date Error Function Infinity JSON Map Math NaN
  Number Object Partial Promise Proxy Record Reflect RegExp Set String Symbol TypeError URL WeakMap
  WeakSet`.split(/\s+/),
);

/** Names that say nothing without their owner's. */
const VAGUE =
  /^(Data|Item|Value|Info|Detail|Meta|Metadata|Property|Properties|Attributes?|From|To|Old|New|_.*)?$/;

/** When an object is called many things, one of these is what it is. */
const KINDS = ['User', 'Person', 'Address', 'Repository'];

export const isClass = ({ fields }: Shape) => fields.size > 0;

function ownName({ key, listed }: Place): string {
  const name = pascalCase((key ?? '').slice(0, 60));
  return listed ? singular(name) : name;
}

/** The name that most places give a shape, or the ending that theirs share. */
function commonName(places: Place[]): string {
  const names = places.map(ownName).filter(Boolean);
  const distinct = [...new Set(names)];
  const kind = distinct.length > 1 && KINDS.find((each) => distinct.includes(each));
  if (kind) return kind;
  const endings = distinct.map((name) => /\p{Lu}\P{Lu}*$/u.exec(name)?.[0] ?? name);
  const middle = endings.sort()[endings.length >> 1]!;
  const sharing = endings.filter((ending) => ending === middle).length;
  if (sharing > 1 && sharing > endings.length / 2) return middle;
  // Many of a kind under one plural key, as in `links: { self, next, last }`.
  const { owner: first, shape } = places[0]!;
  const group = first?.listed ? '' : pascalCase(first?.key ?? '');
  const siblings = places.filter(({ owner }) => owner?.key === first?.key);
  if (distinct.length > 1 && siblings.length > 1 && singular(group) !== group)
    return singular(group);
  if (distinct.length > 1 && ['login', 'username'].some((key) => shape.fields.has(key)))
    return 'User';
  const votes = (name: string) => names.filter((other) => other.endsWith(name)).length;
  return distinct
    .slice(0, 50)
    .reduce((best, name) => (votes(name) > votes(best) ? name : best), distinct[0] ?? '');
}

/** A name for each shape that becomes a class, and for the root type whatever it is. */
export function nameClasses(root: Slot, wanted: string, rootShape?: Shape) {
  const placesOf = new Map<Shape, Place[]>();
  for (const place of placesIn(root)) {
    if (isClass(place.shape)) cached(placesOf, place.shape, () => []).push(place);
  }
  const isPascal = /^[A-Z]\w*$/.test(wanted);
  const stem = (isPascal ? wanted : pascalCase(wanted)) || 'Root';
  const nameFor = namer((name) => TAKEN.has(name));
  const rootName = nameFor(stem, `Root${stem}`);
  const names = new Map<Shape, string>();
  for (const [shape, places] of placesOf) {
    const { owner } = places[0]!;
    const name = commonName(places);
    const prefix = owner ? names.get(owner.shape)! : stem;
    // A long chain of owners would make each name longer than the last.
    const qualified = (prefix.length > 40 ? '' : prefix) + (name.replace(/^_/, '') || 'Item');
    if (shape === rootShape) names.set(shape, rootName);
    else if (!owner) names.set(shape, nameFor(singular(stem), `${stem}Item`));
    else
      names.set(shape, nameFor(VAGUE.test(name) ? '' : name, qualified.replace(/^(?=\d)/, 'Item')));
  }
  return { rootName, names };
}
