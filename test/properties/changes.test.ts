import { isDeepStrictEqual } from 'node:util';
import { Mapper } from 'embody';
import fc from 'fast-check';
import { attempt } from '../support/attempt';
import { expectEnough } from '../support/seeds';
import { forAll, subclasses } from './shapes';

// Edits as a program makes them. What `diff` and `changes` say of them is right, or an issue.

const isObject = (value) => Object.prototype.toString.call(value) === '[object Object]';
const isHolder = (value) => isObject(value) || Array.isArray(value) || value instanceof Map;
const entriesOf = (holder): [any, any][] =>
  holder instanceof Map ? [...holder] : Object.entries(holder);

const canSet = (holder, key) =>
  !Object.isFrozen(holder) && !(Array.isArray(holder) && Number(key) > holder.length);

function set(holder, key, value) {
  if (holder instanceof Map) holder.set(key, value);
  else if (key in holder && key !== '__proto__') holder[key] = value;
  else
    Object.defineProperty(holder, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
}

/** Each way to edit `value`, with parts of `other`, which is of the same type. */
function editsOf(value, other): (() => unknown)[] {
  if (!isHolder(value)) return [];
  const isAlike = isHolder(other) && Object.getPrototypeOf(other) === Object.getPrototypeOf(value);
  const others = new Map(isAlike ? entriesOf(other) : []);
  const isRecord = isObject(value) && Object.getPrototypeOf(value) === Object.prototype;
  const edits = [...others].flatMap(([key, item]) =>
    canSet(value, key) ? [() => set(value, key, item)] : [],
  );
  for (const [key, item] of entriesOf(value)) {
    edits.push(...editsOf(item, others.get(key)));
    if (isRecord) edits.push(() => delete value[key]);
    if (value instanceof Map) edits.push(() => value.delete(key));
    const Subclass = isObject(item) && subclasses.get(Object.getPrototypeOf(item).constructor);
    if (Subclass && canSet(value, key))
      edits.push(() => set(value, key, Mapper.create<any>(Subclass, { ...item, added: 1 })));
  }
  return edits;
}

/** Null holds the place of such a field while it is absent, so JSON cannot tell the two apart. */
function isOptionalElement(owner, key: string): boolean {
  const type = Object.getPrototypeOf(owner).constructor;
  const field =
    type === Object ? undefined : Mapper.describe(type).fields.find((each) => each.key === key);
  return !!field?.optional && typeof field.name.at(-1) === 'number';
}

/** A value's JSON, with every field that has a value spelled as embody spells it, and its classes. */
const contentsOf = (value) =>
  treeOf(value, (leaf) => (leaf instanceof Date ? Math.floor(+leaf / 1000) : String(leaf)));

/** A value's keys and classes, with what `show` makes of each leaf. */
function treeOf(value, show: (leaf) => unknown): unknown {
  if (value instanceof Map || value instanceof Set)
    return treeOf(value instanceof Map ? Object.fromEntries(value) : [...value], show);
  if (Array.isArray(value)) return value.map((item) => treeOf(item, show));
  if (!isObject(value)) return show(value);
  const entries = entriesOf(value).filter(
    ([key, item]) => item !== undefined && !(item === null && isOptionalElement(value, key)),
  );
  const sorted = entries
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, item]) => [key, treeOf(item, show)]);
  return { class: Object.getPrototypeOf(value).constructor, sorted };
}

/** The value under `key`, or under its alias or another letter case, which `lossless` keeps. */
function under(json, key: string) {
  const spellings = [key, `${key}?`, key.replace(/\?$/, '')].map((each) => each.toLowerCase());
  const entries = isObject(json) ? Object.entries(json) : [];
  const isSpelling = ([own]) => spellings.includes(own.toLowerCase());
  return (entries.find(([own]) => own === key) ?? entries.find(isSpelling))?.[1];
}

/** RFC 7396, but that null is a value where the merged document is to have it, or `inDoubt` says so. */
function merged(json, patch, wanted, inDoubt: () => boolean) {
  if (!isObject(patch)) return patch;
  const entries = new Map(isObject(json) ? Object.entries(json) : []);
  for (const [key, item] of Object.entries(patch)) {
    const isValue = () => (wanted === undefined ? inDoubt() : under(wanted, key) === null);
    if (item === null && !isValue()) entries.delete(key);
    else entries.set(key, merged(entries.get(key), item, under(wanted, key), inDoubt));
  }
  return Object.fromEntries(entries);
}

/** Reads JSON as `edited` does. Without `force`, a union could not tell members apart by a lazy field. */
const readWhole = (type, json) => Mapper.fromJSON(type, json, { force: true });

/** For how many doubtful nulls every meaning is tried. */
const MAX_DOUBTS = 10;

/** What a server that stores `json` may read after the patch: one value for each meaning of a doubtful null. */
function readAfter(type, json, patch, after) {
  // A lossless instance does not write the defaults that it was not sent. A sparse class never does.
  const written = Mapper.toJSON(after);
  const wanted = Mapper.toJSON(readWhole(type, written));
  let doubts = 0;
  merged(json, patch, wanted, () => !doubts++);
  const documents = Array.from({ length: 2 ** Math.min(doubts, MAX_DOUBTS) }, (_, meanings) => {
    let asked = 0;
    return merged(json, patch, wanted, () => !!((meanings >> asked++) & 1));
  });
  // With too many doubts to try every meaning, try also the one that the instance's own JSON gives.
  if (doubts > MAX_DOUBTS) documents.push(merged(json, patch, written, () => false));
  return documents.map((document) => attempt(() => readWhole(type, document)));
}

const withChoices = (json) =>
  fc.tuple(json, json, fc.array(fc.nat(), { minLength: 1, maxLength: 3 }));

/** Two instances, of which the first has been edited, if the documents fit and the edits are valid. */
function edited(type, [json, otherJSON, choices], options = {}) {
  return attempt(() => {
    // An unknown value is the input's own, so an edit within it would change the sample too.
    const [value, other] = [json, otherJSON].map((each) =>
      Mapper.fromJSON(type, JSON.parse(JSON.stringify(each)), { ...options, force: true }),
    );
    for (const choice of choices) {
      const edits = editsOf(value, other);
      edits[choice % edits.length]?.();
    }
    Mapper.toJSON(value);
    return value as object;
  });
}

/** True if one member of a union reads what another writes, as an enum with a fallback does a bigint. No JSON says such a value. */
function hasAmbiguousLeaf({ type, text }, sample, value): boolean {
  function isMisread(each): boolean {
    const again = each && attempt(() => readWhole(type, Mapper.toJSON(each)));
    const isAlike = (show) => !!again && isDeepStrictEqual(show(again), show(each));
    return isAlike((tree) => treeOf(tree, () => null)) && !isAlike(contentsOf);
  }
  // A patch may spell a leaf as its source did, or as an instance that is not lossless does.
  return /union/.test(text) && (isMisread(value) || isMisread(edited(type, sample)));
}

test.each([
  [{ functions: true }, {}],
  [{ loose: true }, { lossless: true }],
])('a diff that is not refused gives the edited instance: %j', (features, options) => {
  let patched = 0;
  forAll(
    { wide: true, ...features },
    withChoices,
    (shape, sample) => {
      const { type } = shape;
      const after = edited(type, sample, options);
      const before: any = after && Mapper.fromJSON(type, sample[0], { ...options, force: true });
      const patch = before && attempt(() => Mapper.diff(before, after!));
      if (!patch || hasAmbiguousLeaf(shape, sample, after)) return;
      expect(contentsOf(Mapper.patch(before, patch))).toEqual(contentsOf(after));
      patched++;
    },
    40,
  );
  expectEnough(patched, 40);
});

test('changes that are not refused give the edited instance, here and on a server', () => {
  let patched = 0;
  forAll(
    { wide: true, loose: true },
    withChoices,
    (shape, sample) => {
      const { type } = shape;
      const after = edited(type, sample, { lossless: true });
      const patch = after && attempt(() => Mapper.changes(after));
      if (!patch || hasAmbiguousLeaf(shape, sample, after)) return;
      expect(readAfter(type, sample[0], patch, after).map(contentsOf)).toContainEqual(
        contentsOf(after),
      );
      patched++;
      // JSON does not say which member of a union it was read as, and an instance keeps its class if it can.
      // Nor does an instance have the keys that a coercion has unwrapped.
      if (/union|unwrapping/.test(shape.text)) return;
      const before: any = Mapper.fromJSON(type, sample[0]);
      if (attempt(() => Mapper.patch(before, patch))) {
        expect(contentsOf(before)).toEqual(contentsOf(after));
        return;
      }
      // The patch is for the source. An instance also has defaults, so it may refuse what its own JSON cannot take.
      const own = Mapper.toJSON(Mapper.fromJSON(type, sample[0]));
      expect(readAfter(type, own, patch, after).map(contentsOf)).not.toContainEqual(
        contentsOf(after),
      );
    },
    40,
  );
  expectEnough(patched, 40);
});
