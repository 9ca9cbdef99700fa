// What holds of every patch, over classes that use every option.
import fc from 'fast-check';
import { Mapper, PartialType } from 'embody';
import { attempt } from '../support/attempt';
import { sortedOutline } from '../support/outline';
import { expectEnough } from '../support/seeds';
import { Box, forAll, LATER, mutated, placesIn } from './shapes';

const EVERYTHING = { loose: true, functions: true, hidden: true, wide: true, guarded: true };
// Patches run no compiled code of their own, and compiling each class for each mode takes long.
const mapper = new Mapper({ compile: false });
const ADMIN = { groups: ['admin'] };

const classOf = (value) => Object.getPrototypeOf(value).constructor;
const isObject = (value) => Object.prototype.toString.call(value) === '[object Object]';

/** An instance with a value in every field, or undefined if `after` refuses the document. */
const stored = (type, json, options = {}): any =>
  attempt(() => mapper.force(mapper.fromJSON(type, json, { ...ADMIN, force: true, ...options })));

/** The document without some of its keys, and with null for some others. */
const thinned = (json, values: unknown[]) =>
  fc
    .tuple(json, fc.array(fc.tuple(fc.nat(), fc.constantFrom(...values)), { maxLength: 4 }))
    .map(([document, edits]) => {
      const copy = JSON.parse(JSON.stringify(document));
      const places = placesIn(copy).filter(([holder]) => !Array.isArray(holder));
      for (const [choice, value] of places.length ? edits : []) {
        const [holder, key] = places[choice % places.length];
        if (value === undefined) delete holder[key];
        else Object.defineProperty(holder, key, { value, enumerable: true, configurable: true });
      }
      return copy;
    });

const withPatch = (json) =>
  fc.tuple(
    json,
    fc.oneof({ arbitrary: thinned(json, [undefined, undefined, null]), weight: 3 }, mutated(json)),
    fc.boolean(),
  );

/** Each object and Map within a value, by its path. Lists are left out, since a patch replaces them. */
function holdersIn(value, path = '', found = new Map<string, any>()) {
  if (value instanceof Box) return holdersIn(value.content, path, found);
  if ((!isObject(value) && !(value instanceof Map)) || 'toFixed' in value) return found;
  found.set(path, value);
  for (const [key, item] of value instanceof Map ? value : Object.entries(value))
    holdersIn(item, `${path}/${JSON.stringify(key)}`, found);
  return found;
}

const instancesIn = (value) =>
  new Map([...holdersIn(value)].filter(([, each]) => ![Object, Map].includes(classOf(each))));

/** The whole values of an instance's protected fields. */
function protectedIn(instance) {
  const { fields } = mapper.describe(classOf(instance));
  const guarded = fields.filter(
    (field) => field.readonly || !field.input || field.groups.length > 0,
  );
  return guarded.map(({ key }) => [key, mapper.has(instance, key) && sortedOutline(instance[key])]);
}

/** True if two values have the same class wherever both have an object below their roots. */
function haveSameClasses(one, other): boolean {
  const others = holdersIn(other);
  return [...holdersIn(one)].every(
    ([path, each]) => !path || !others.has(path) || classOf(others.get(path)) === classOf(each),
  );
}

/** True if a DTO has a record or a Map with a null entry, where `value` has none to merge it into. */
function bringsNullEntry(value, dto): boolean {
  const held = holdersIn(value);
  return [...holdersIn(dto)].some(
    ([path, each]) =>
      !held.has(path) &&
      [Object, Map].includes(classOf(each)) &&
      [...(each instanceof Map ? each.values() : Object.values(each))].includes(null),
  );
}

test('an instance that was not edited has no changes', () => {
  forAll(
    EVERYTHING,
    (json) => fc.tuple(json, fc.constantFrom({}, ADMIN), fc.constantFrom({}, ADMIN), fc.boolean()),
    (shape, [json, reading, writing, force]) => {
      const { type } = shape;
      const read = () => mapper.fromJSON<any>(type, json, { ...reading, lossless: true, force });
      // A lazy field that turns out to be bad is refused by whatever reads it.
      if (attempt(() => mapper.force(read()))) expect(mapper.changes(read(), writing)).toEqual({});
    },
  );
});

test('an empty patch changes nothing', () => {
  forAll(
    EVERYTHING,
    (json) => fc.tuple(json, fc.boolean()),
    (shape, [json, lossless]) => {
      const value = stored(shape.type, json, { lossless });
      if (!value) return;
      const state = () => [sortedOutline(value), mapper.stringify(value, ADMIN)];
      const [before, instances] = [state(), instancesIn(value)];
      mapper.patch(value, {});
      expect(state()).toEqual(before);
      for (const [path, instance] of instancesIn(value)) expect(instance).toBe(instances.get(path));
    },
    25,
  );
});

test('no patch changes a protected value, or resets it', () => {
  let compared = 0;
  forAll({ ...EVERYTHING, unindexed: true }, withPatch, (shape, [json, patch, lossless]) => {
    const log: string[] = [];
    const value = stored(shape.build(log), json, { lossless });
    if (!value) return;
    const before = [...instancesIn(value)].map(([path, each]) => [
      path,
      classOf(each),
      protectedIn(each),
    ]);
    log.push(LATER);
    attempt(() => mapper.patch(value, patch));
    const after = instancesIn(value);
    for (const [path, type, values] of before) {
      if (!after.has(path) || classOf(after.get(path)) !== type) continue;
      expect([path, protectedIn(after.get(path))]).toEqual([path, values]);
      compared += values.length;
    }
  });
  expectEnough(compared, 100);
});

test('a patched instance passes every check that a freshly read one would', () => {
  let patched = 0;
  // What is hidden is not written, and so could not be read again.
  forAll({ ...EVERYTHING, hidden: false }, withPatch, (shape, [json, patch, lossless]) => {
    const { type } = shape;
    const value = stored(type, json, { lossless });
    if (!value || !attempt(() => mapper.patch(value, patch, ADMIN))) return;
    mapper.fromJSON(type, mapper.toJSON(value, ADMIN), { ...ADMIN, force: true });
    patched++;
  });
  expectEnough(patched, 30);
});

test('a DTO, and a copy of it, patch as its JSON would', () => {
  let compared = 0;
  forAll(
    { ...EVERYTHING, unindexed: true },
    (json) => fc.tuple(json, thinned(json, [undefined])),
    (shape, [json, sent]) => {
      const { type } = shape;
      // What a coercion takes is a whole new value, and a DTO no longer knows that one did.
      if (placesIn(sent).some(([, key]) => key === 'sent')) return;
      const read = () => mapper.force(mapper.fromJSON(PartialType(type), sent, { force: true }));
      const dto: any = attempt(read);
      const byJSON = dto && stored(type, json);
      // A DTO has chosen each member of a union from its own JSON alone.
      if (!byJSON || !haveSameClasses(byJSON, dto)) return;
      // A finished value with nothing to merge into is taken whole, where JSON loses its null entries.
      if (bringsNullEntry(byJSON, dto)) return;
      if (!attempt(() => mapper.patch(byJSON, sent))) return;
      for (const patch of [mapper.clone(dto), dto])
        expect(sortedOutline(mapper.patch(stored(type, json), patch))).toBe(sortedOutline(byJSON));
      compared++;
    },
  );
  expectEnough(compared, 30);
});
