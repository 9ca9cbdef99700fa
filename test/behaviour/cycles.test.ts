import { defineClass, Obj, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

const optional = (type, options = {}) => ({ type, optional: true, ...options });

describe("cycles: 'omit'", () => {
  const Place = defineClass('Place', { city: String });
  const Author = defineClass('Author', {
    at: { type: Place, flatten: true },
    posts: [() => Post],
    extra: optional(t.unknown),
  });
  const Post = defineClass('Post', {
    author: optional(Author),
    related: optional(t.set(() => Post)),
  });
  const omit = { cycles: 'omit' } as const;

  test.each([{}, { lossless: true }])(
    'leaves out what leads back to an ancestor: %j',
    (options) => {
      const author = mapper.fromJSON(Author, { city: 'c', posts: [{}, {}] }, options);
      const [first, second] = author.posts as any[];
      Object.assign(first, { author, related: new Set([first, second]) });
      second.author = author;
      author.extra = { me: author, n: 1 };
      expect(issuesOf(() => mapper.toJSON(author))).toEqual(['cycle at $.posts.0.author']);
      const expected = { city: 'c', posts: [{ related: [{}] }, {}], extra: { n: 1 } };
      expect(mapper.toJSON(author, omit)).toStrictEqual(expected);
      expect(mapper.stringify([author, author], omit)).toBe(JSON.stringify([expected, expected]));
    },
  );
});

test("cycles: 'omit' moves nothing else, whatever holds the way back", () => {
  const Parent = defineClass('Parent', { n: t.int, child: optional(() => Child) });
  const Child = defineClass('Child', {
    tagged: t.tagged('kind', { parent: Parent }),
    first: { type: Parent, name: ['list', 0] },
    second: { type: String, name: ['list', 1] },
    pair: t.tuple(Parent, String),
    flat: { type: defineClass('Holder', { up: Parent }), flatten: 'x_' },
  });
  const up: any = mapper.create(Parent, { n: 1 });
  up.child = mapper.create(Child, {
    tagged: up,
    first: up,
    second: 'b',
    pair: [up, 'b'],
    flat: { up },
  });
  expect(mapper.toJSON(up, { cycles: 'omit' })).toStrictEqual({
    n: 1,
    child: { list: [null, 'b'], pair: [null, 'b'] },
  });
});

test('an instance that contains itself is not written', () => {
  class Node {
    @Obj(t.set(() => Node)) next = new Set<Node>();
  }
  const node = new Node();
  node.next.add(node);
  expect(issuesOf(() => mapper.toJSON(node))).toEqual(['cycle at $.next.0']);
  expect(issuesOf(() => mapper.stringify([node]))).toEqual(['cycle at $.0.next.0']);
});
