import { reactive, toRaw } from 'vue';
import { defineClass, Mapper, t } from 'embody';
import fc from 'fast-check';
import { attempt } from '../support/attempt';
import { outline } from '../support/outline';
import { forAll, mutated } from './shapes';
import { expectEnough, seeded } from '../support/seeds';

const pair = (json) => fc.tuple(json, json);
const written = (value) => JSON.parse(Mapper.stringify(value));

test('patching a clone of a with diff(a, b) gives b', () => {
  const counts = { patched: 0, refused: 0 };
  forAll({ functions: true }, pair, (shape, documents) => {
    const { type } = shape;
    const [a, b] = documents.map((json) => Mapper.fromJSON(type, json));
    const before = written(a);
    const patch = attempt(() => Mapper.diff(a, b));
    counts[patch ? 'patched' : 'refused']++;
    if (patch) expect(written(Mapper.patch(Mapper.clone(a), patch))).toEqual(written(b));
    expect([written(a), Mapper.diff(a, Mapper.clone(a))]).toEqual([before, {}]);
  });
  expectEnough(counts.patched, counts.refused * 5);
  expectEnough(counts.refused, 0);
});

test('a clone is written as its original is, and neither has changes', () => {
  forAll(
    { loose: true, functions: true, hidden: true },
    (json) => json,
    (shape, json) => {
      // A union cannot see into lazy fields, so it may take a member whose fields then fail.
      if (/union.*lazy/s.test(shape.text)) return;
      const value: any = Mapper.fromJSON(shape.type, json, { lossless: true });
      const copy = Mapper.clone(value);
      expect(Mapper.stringify(copy)).toBe(Mapper.stringify(value));
      expect(outline(Mapper.force(copy))).toBe(outline(Mapper.force(value)));
      expect(attempt(() => Mapper.changes(copy))).toEqual(attempt(() => Mapper.changes(value)));
      expect(Mapper.changes(value)).toEqual({});
    },
    70,
  );
});

test('a patch does the same behind Vue’s Proxy', () => {
  forAll(
    { loose: true, functions: true },
    (json) => fc.tuple(json, mutated(json)),
    (shape, [json, patch]) => {
      if (/union.*lazy/s.test(shape.text)) return;
      const { type } = shape;
      const results = [(value) => value, reactive].map((hold) => {
        const value: any = Mapper.fromJSON(type, json, { unknownKeys: 'keep' });
        const held = hold(value);
        return [!!attempt(() => Mapper.patch(held, patch)), written(toRaw(held))];
      });
      expect(results[1]).toEqual(results[0]);
    },
    50,
  );
});

test('any graph comes back as it went out, and follows a diff', () => {
  const Node = defineClass('Node', { id: t.int, next: [t.ref(() => Node)] });
  const Graph = defineClass('Graph', { start: t.ref(Node), nodes: t.record(Node) });
  const graph = fc.uniqueArray(fc.nat(6), { minLength: 1 }).chain((ids) => {
    const id = fc.constantFrom(...ids);
    const nodes = ids.map((own) =>
      fc.array(id, { maxLength: 3 }).map((next) => [`n${own}`, { id: own, next }]),
    );
    return fc.record({ start: id, nodes: fc.tuple(...nodes).map(Object.fromEntries) });
  });

  fc.assert(
    fc.property(graph, graph, (first, second) => {
      const [a, b] = [first, second].map((json) => Mapper.fromJSON(Graph, json));
      const patched: any = Mapper.patch(Mapper.clone(a), Mapper.diff(a, b));
      expect([written(a), written(patched)]).toEqual([first, second]);
      const nodes: any[] = Object.values(patched.nodes);
      const linked = [patched.start, ...nodes.flatMap(({ next }) => next)];
      expect(linked.every((node) => nodes.includes(node))).toBe(true);
    }),
    seeded(7, 200),
  );
});
