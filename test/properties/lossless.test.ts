import { defineClass, Mapper, t } from 'embody';
import fc from 'fast-check';
import { anyJSON, forAll, mutated } from './shapes';
import { expectEnough, seeded } from '../support/seeds';

const mapper = new Mapper({ lossless: true });

test('any accepted document comes back to the letter, read or unread', () => {
  let accepted = 0;
  forAll({ loose: true, functions: true }, mutated, (shape, json) => {
    const text = JSON.stringify(json);
    const result = mapper.tryFromJSON(shape.type, text, { coerce: true });
    if (!result.ok) return;
    accepted++;
    expect(mapper.stringify(result.value)).toBe(text);
    try {
      mapper.force(result.value);
    } catch {
      // A bad lazy value stays unresolved, and is still written as it came.
    }
    expect(mapper.stringify(result.value)).toBe(text);
  });
  expectEnough(accepted, 81);
});

test('after random edits exactly the edits differ', () => {
  const Node = defineClass(
    'Node',
    {
      price: { type: Number, aliases: ['cost'] },
      when: Date,
      size: { type: t.int, default: 16 },
      prices: [Number],
      byName: t.map([Date]),
      children: { type: [() => Node], lazy: true },
    },
    { coerce: true },
  );
  // Each number has one spelling, or there would be no telling which of two equal ones was removed.
  const price = fc.nat(50).map((n) => [n, `${n}.50`, ` ${n}`][n % 3]);
  const when = fc.constantFrom(
    '2022-08-20',
    '2022-08-21 16:36:00',
    '22 Aug 2022',
    '2022-08-23T01:00+02:00',
  );
  const document: fc.Arbitrary<any> = fc.letrec((tie) => ({
    node: fc
      .record(
        {
          extra: anyJSON,
          when,
          size: fc.constantFrom(null, '', '4'),
          prices: fc.array(price, { maxLength: 4 }),
          byName: fc.record({ a: fc.array(when, { minLength: 1, maxLength: 2 }) }),
          children: fc.oneof(
            { maxDepth: 2 },
            fc.constant([]),
            fc.array(tie('node'), { maxLength: 3 }),
          ),
        },
        { requiredKeys: ['when', 'prices', 'byName', 'children'] },
      )
      .chain((rest: any) =>
        fc
          .tuple(fc.constantFrom('price', 'cost'), price)
          .map(([name, value]) => ({ [name]: value, ...rest })),
      ),
  })).node;

  // Each edit is made to the instance and, as it should show, to a copy of the document.
  const EDITS: ((node: any, json: any, n: number) => unknown)[] = [
    (node, json, n) => (node.price = json['cost' in json ? 'cost' : 'price'] = 100 + n),
    (node, json, n) => (node.size = json.size = 100 + n),
    (node, json, n) => (node.when.setTime(n), (json.when = new Date(n).toISOString())),
    (node, json, n) => [node, json].forEach(({ prices }) => prices.push(100 + n)),
    (node, json, n) => [node, json].forEach(({ prices }) => prices.splice(n % 4, 1)),
    (node, json) => [node, json].forEach(({ prices }) => prices.reverse()),
    (node, json, n) => [node, json].forEach(({ children }) => children.splice(n % 3, 1)),
    (node, json) => [node, json].forEach(({ children }) => children.reverse()),
    (node, json, n) => (
      node.byName.get('a')[0].setTime(n),
      (json.byName.a[0] = new Date(n).toISOString())
    ),
    (node, json) => (node.byName.set('b', []), (json.byName.b = [])),
    (node, json, n) => {
      const child = {
        price: `${n}.0`,
        when: '2020-01-01',
        prices: [],
        byName: { a: ['2020-01-01'] },
        children: [],
        new: 1,
      };
      node.children.push(mapper.fromJSON(Node, child));
      json.children.push(structuredClone(child));
    },
  ];
  const edit = fc.tuple(
    fc.array(fc.nat(2), { maxLength: 2 }),
    fc.constantFrom(...EDITS),
    fc.nat(1000),
  );

  fc.assert(
    fc.property(document, fc.array(edit, { maxLength: 6 }), (input, edits) => {
      const root = mapper.parse(Node, JSON.stringify(input));
      const expected = JSON.parse(JSON.stringify(input));
      for (const [route, apply, n] of edits) {
        let [node, json] = [root, expected] as any[];
        for (const index of route)
          if (json.children[index]) [node, json] = [node.children[index], json.children[index]];
        apply(node, json, n);
      }
      expect(mapper.stringify(root)).toBe(JSON.stringify(expected));
    }),
    seeded(21, 600),
  );
});
