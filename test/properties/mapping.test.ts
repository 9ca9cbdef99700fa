import { inspect } from 'node:util';
import { defineClass, Mapper, MappingError, t } from 'embody';
import fc from 'fast-check';
import { attempt } from '../support/attempt';
import { outline, sortedOutline } from '../support/outline';
import { expectEnough } from '../support/seeds';
import { anyJSON, forAll, mutated } from './shapes';

const everything = { loose: true, functions: true, hidden: true };
const same = (json) => json;

test('compiled and walked agree on values, key order, issues, calls and clones', () => {
  const outcomes = { ok: 0, refused: 0 };
  forAll(
    everything,
    mutated,
    (shape, json) => {
      for (const options of [
        {},
        { unknownKeys: 'keep', coerce: true },
        { unknownKeys: 'error', maxIssues: 1 },
      ] as const) {
        const [compiled, walked] = [true, false].map((compile) => {
          const log: string[] = [];
          const mapper = new Mapper({ ...options, compile });
          try {
            const value = mapper.force(mapper.fromJSON(shape.build(log), json));
            outcomes.ok++;
            const copy = attempt(() => outline(mapper.clone(value as object)));
            return { log, value: outline(value), json: mapper.stringify(value), copy };
          } catch (error) {
            if (!(error instanceof MappingError)) throw error;
            outcomes.refused++;
            return { log, issues: error.issues };
          }
        });
        expect(compiled).toEqual(walked);
      }
    },
    80,
  );
  expectEnough(Math.min(outcomes.ok, outcomes.refused), 160);
});

test('only a compiling mapper generates code, and it runs that code', () => {
  const frames = (compile: boolean) => {
    let stack = '';
    const type = t.refine(t.int, () => !!(stack = new Error().stack!), 'anything');
    Mapper.fromJSON(defineClass('Probe', { type }), { type: 1 }, { compile });
    return stack;
  };
  const generate = jest.spyOn(globalThis, 'Function');
  expect(frames(false)).not.toContain('eval at generate');
  expect(generate).not.toHaveBeenCalled();
  generate.mockRestore();
  expect(frames(true)).toContain('eval at generate');
});

test('a document as embody writes it comes back equal', () => {
  forAll({ functions: true }, same, (shape, json) => {
    const { type } = shape;
    const value = Mapper.fromJSON(type, json);
    expect(JSON.parse(Mapper.stringify(value))).toEqual(JSON.parse(JSON.stringify(json)));
    expect(outline(Mapper.fromJSON(type, Mapper.toJSON(value)))).toBe(outline(value));
    expect(outline(Mapper.parse(type, Mapper.stringify(value)))).toBe(
      outline(Mapper.parse(type, JSON.stringify(json))),
    );
  });
});

function hasMapWithOddKeys(value): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (value instanceof Map && [...value.keys()].some((key) => typeof key !== 'string')) return true;
  const isCollection = value instanceof Map || value instanceof Set;
  return (isCollection ? [...value.values()] : Object.values(value)).some(hasMapWithOddKeys);
}

test('any input gives a valid instance or a MappingError, and nothing else changes', () => {
  const odd = fc.anything({
    maxDepth: 2,
    maxKeys: 3,
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
    withSparseArray: true,
    withTypedArray: true,
    withBoxedValues: true,
  });
  const junk = fc.oneof(
    anyJSON,
    odd,
    fc.constantFrom(Symbol('s'), Object, new Error('e'), Object.create(Date.prototype)),
  );
  const prototypes = () =>
    inspect([Object, Array, Map, Function].map(({ prototype }) => Reflect.ownKeys(prototype)));
  const before = prototypes();
  const show = (json) => inspect(json, { depth: null });

  forAll(
    everything,
    (json) => fc.oneof(junk, { arbitrary: mutated(json, junk), weight: 5 }),
    (shape, json) => {
      const { type } = shape;
      const input = show(json);
      const existing = () =>
        Mapper.fromJSON(type, fc.sample(shape.json, { seed: 2, numRuns: 1 })[0]);
      const ways = [
        () => Mapper.fromJSON(type, json),
        () => Mapper.fromJSON(type, json, { lossless: true, coerce: true, compile: false }),
        () => Mapper.create(type, json, { unknownKeys: 'keep' }),
        () => Mapper.patch(existing() as object, json),
      ];
      for (const way of ways) {
        let value;
        try {
          value = Mapper.force(way());
        } catch (error) {
          if (error instanceof MappingError) continue;
          throw error;
        }
        expect(Object.getPrototypeOf(value)).toBe(type.prototype);
        // Deflating checks every value against its type. An unknown value takes a Map with any keys.
        if (!hasMapWithOddKeys(json)) Mapper.toJSON(value);
      }
      expect(show(json)).toBe(input);
    },
  );
  expect(prototypes()).toBe(before);
});

test('a patch that is refused changes nothing', () => {
  let refused = 0;
  forAll(
    everything,
    (json) => fc.tuple(json, mutated(json)),
    (shape, [json, patch]) => {
      // A union cannot see into lazy fields, so it may take a member whose fields then fail.
      if (/union.*lazy/s.test(shape.text)) return;
      const value = Mapper.force(
        Mapper.fromJSON(shape.type, json, { unknownKeys: 'keep' }),
      ) as object;
      const state = () => [sortedOutline(value), Mapper.stringify(value)];
      const before = state();
      try {
        Mapper.patch(value, patch);
      } catch (error) {
        if (!(error instanceof MappingError)) throw error;
        refused++;
        expect(state()).toEqual(before);
      }
    },
  );
  expectEnough(refused, 30);
});
