import { cached } from '../../support/cache.js';
import { namer, pascalCase, singular, suffixFor } from '../names.js';
import { type ShapeUse, shapeUsesIn } from './shape-uses.js';
import { shapeHasFields, type Shape, type Slot, steadyKeys } from './slot.js';

/** Names that the source imports, that compilers' helpers need, or that a reader would mistake. */
const TAKEN = new Set(
  `Attr Obj Model Ref Type Mapper Array BigInt Boolean Date Error Function Infinity JSON Map Math NaN
  Number Object Partial Promise Proxy Record Reflect RegExp Set String Symbol TypeError URL WeakMap
  WeakSet`.split(/\s+/),
);

/** Names that say nothing without their owner's. */
const VAGUE =
  /^(Data|Item|Value|Info|Detail|Meta|Metadata|Property|Properties|Attributes?|From|To|Old|New|_.*)?$/;

const PEOPLE =
  /(Author|Owner|Sender|Actor|Assignee|Creator|Reviewer|Committer|Member|Recipient|Manager|Editor|By)$/;

/** What an object of many names may be: by a key that it has, or by the roles that it plays. */
const KINDS: { name: string; keys?: RegExp; roles: RegExp }[] = [
  { name: 'User', keys: /^(login|username)$/, roles: PEOPLE },
  { name: 'Person', roles: PEOPLE },
  {
    name: 'Address',
    keys: /^(street|zip|post(al)?_?code)/i,
    roles: /(Billing|Shipping|Home|Work)$/,
  },
  { name: 'Repository', keys: /^clone_url$/, roles: /(Repo|Forkee|Parent|Source)$/ },
];

const wordFor = (key: unknown) => pascalCase(String(key).slice(0, 60));

function ownName({ key = '', listed }: ShapeUse): string {
  return listed ? singular(wordFor(key)) : wordFor(key);
}

function shapeKindOf(shape: Shape, names: string[]): string | undefined {
  const own = [...shape.fields.keys()];
  return KINDS.find(({ name, keys, roles }) => {
    const isOnlyRoles = names.every((each) => each.endsWith(name) || roles.test(each));
    return (isOnlyRoles && (!keys || names.includes(name))) || own.some((key) => keys?.test(key));
  })?.name;
}

const wordsOf = (name: string) => name.match(/\p{Lu}\P{Lu}*/gu) ?? [name];

/** The word that most of the names end with, or else start with. */
function sharedWord(names: string[]): string | undefined {
  return [-1, 0]
    .map((at) => names.map((name) => singular(wordsOf(name).at(at)!)).sort())
    .map((words) => words.filter((word) => word === words[words.length >> 1]))
    .find((same) => same.length > names.length / 2)?.[0];
}

/** For many of a kind under one plural key, as in `links: { self, next, last }`. */
function groupName(places: ShapeUse[]): string | undefined {
  const { owner: first } = places[0]!;
  const group = first?.listed ? '' : pascalCase(first?.key ?? '');
  const siblings = places.filter(({ owner }) => owner?.key === first?.key);
  return siblings.length > 1 && singular(group) !== group ? singular(group) : undefined;
}

/** A name that tells what a shape holds, and so suits every place. */
function nameByKeys(shape: Shape): string {
  const all = [...shape.fields.keys()];
  const telling = steadyKeys(shape).filter((key) => !/(Id|Url|At)$/.test(wordFor(key)));
  const keys = all.length <= 2 || telling.length === 0 ? all : telling;
  const words = keys.slice(0, 2).map(wordFor).join('And');
  return all.length === 2 ? words : `${words}Info`;
}

/** The one name that its places give a shape, or else one that favours none of them. */
function commonName(shape: Shape, places: ShapeUse[]): string {
  // Within itself it stands in roles, such as `parent`.
  const outer = places.filter(({ owner }) => owner?.shape !== shape);
  const names = [...new Set(outer.map(ownName).filter(Boolean))];
  if (names.length < 2) return names[0] ?? '';
  return shapeKindOf(shape, names) ?? sharedWord(names) ?? groupName(places) ?? nameByKeys(shape);
}

/** Names for the root type, whatever it is, and for each shape that becomes a class. */
export class ClassNames {
  readonly ofRoot: string;
  readonly ofShapes = new Map<Shape, string>();
  private readonly nameFor = namer((name) => TAKEN.has(name));
  private readonly stem: string;

  constructor(root: Slot, wanted: string, rootShape?: Shape) {
    this.stem = (/^[A-Z]\w*$/.test(wanted) ? wanted : pascalCase(wanted)) || 'Root';
    this.ofRoot = this.nameFor(this.stem, `Root${this.stem}`);
    const placesOf = new Map<Shape, ShapeUse[]>();
    for (const place of shapeUsesIn(root)) {
      if (shapeHasFields(place.shape)) cached(placesOf, place.shape, () => []).push(place);
    }
    for (const [shape, places] of placesOf) {
      this.ofShapes.set(shape, shape === rootShape ? this.ofRoot : this.ofShape(shape, places));
    }
  }

  /** For an enum or a union that is written once, and first used at a key of `owner`. */
  ofAlias(owner: string, key: string): string {
    return this.within(owner, singular(wordFor(key)));
  }

  private ofShape(shape: Shape, places: ShapeUse[]): string {
    const { owner } = places[0]!;
    const tagged = places.find(({ tag }) => tag !== undefined);
    if (tagged) return this.ofCase(tagged);
    const name = commonName(shape, places);
    if (places.every(({ slot }) => slot.groups.length > 1)) {
      return this.nameFor(`${this.kindAt(places[0]!)}With${wordFor(steadyKeys(shape)[0])}`);
    }
    const owners = new Set(places.map((place) => place.owner?.shape));
    owners.delete(shape);
    if (owner && owners.size > 1) return this.ofShared(shape, name);
    if (owner) return this.within(this.ofShapes.get(owner.shape)!, name);
    return this.nameFor(singular(this.stem), `${this.stem}Item`);
  }

  /** Where its plain name is vague or taken, it is told by a key of its own, and not by one owner. */
  private ofShared(shape: Shape, name: string): string {
    const [key] = [...steadyKeys(shape), ...shape.fields.keys()];
    return this.nameFor(VAGUE.test(name) ? '' : name, `${name || 'Item'}With${suffixFor(key!)}`);
  }

  /** What the members of a union at a place are all called. */
  private kindAt(place: ShapeUse): string {
    return ownName(place) || singular(this.stem);
  }

  private ofCase(place: ShapeUse): string {
    const kind = this.kindAt(place);
    const word = wordFor(place.tag);
    if (typeof place.tag !== 'string' || /^_|^$/.test(word)) {
      return this.nameFor(kind + word.replace(/^_/, ''));
    }
    return this.nameFor(VAGUE.test(word) ? '' : word, word + kind);
  }

  private within(owner: string, name: string): string {
    // A long chain of owners would make each name longer than the last.
    const qualified = (owner.length > 40 ? '' : owner) + (name.replace(/^_/, '') || 'Item');
    return this.nameFor(VAGUE.test(name) ? '' : name, qualified.replace(/^(?=\d)/, 'Item'));
  }
}
