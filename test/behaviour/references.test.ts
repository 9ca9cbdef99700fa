import { ValidateBy } from 'class-validator';
import { Attr, defineClass, Model, Obj, type Ref, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

const optional = (type, options = {}) => ({ type, optional: true, ...options });

class Author {
  @Attr(t.int) id!: number;
  @Attr(String) name = '';
  @Obj([t.ref(() => Post, { by: 'slug' })]) posts: Post[] = [];
}

class Post {
  @Attr(String) slug!: string;
  @Obj(t.ref(Author)) author!: Ref<Author>;
}

class Blog {
  @Obj([Author]) authors: Author[] = [];
  @Obj([Post]) posts: Post[] = [];
}

const json = {
  authors: [
    { id: 1, name: 'a', posts: ['x', 'y'] },
    { id: 2, name: 'b', posts: [] },
  ],
  posts: [
    { slug: 'x', author: 1 },
    { slug: 'y', author: 1 },
  ],
};

function expectLinked({ authors, posts }: Blog) {
  for (const post of posts) expect(authors.includes(post.author)).toBe(true);
  for (const post of authors.flatMap((each) => each.posts)) expect(posts.includes(post)).toBe(true);
}

test.each([{}, { lossless: true }, { unknownKeys: 'error' as const }])(
  'objects that point at each other go out and come back as the same graph: %j',
  (options) => {
    const blog = mapper.fromJSON(Blog, json, options);
    expectLinked(blog);
    expect(blog.authors[0].posts[1].author.name).toBe('a');
    expect(mapper.toJSON(blog)).toEqual(json);
    blog.posts[0].author = blog.authors[1];
    expectLinked(mapper.parse(Blog, mapper.stringify(mapper.force(blog))));
    expect(mapper.toJSON(blog)).toHaveProperty('posts.0.author', 2);
  },
);

test('an unknown, doubled or mistyped id is an issue at its place', () => {
  const bad = { authors: [{ id: 1, posts: ['z'] }, { id: 1 }], posts: [{ slug: 'x', author: 3 }] };
  expect(errorOf(() => mapper.fromJSON(Blog, bad)).message.split('\n')).toEqual([
    '$.authors[1].id: an earlier Author has the same id',
    '$.authors[0].posts[0]: no Post has this slug, "z"',
    '$.posts[0].author: no Author has this id, 3',
  ]);
  expect(issuesOf(() => mapper.fromJSON(Post, { slug: 'x', author: {} }))).toEqual([
    'type at $.author',
  ]);
  const nameless = Object.assign(new Post(), { slug: 'x', author: new Author() });
  expect(issuesOf(() => mapper.toJSON(nameless))).toEqual(['missing at $.author']);
});

test('resolve finds what the document lacks, with the call’s context', () => {
  const outside = Object.assign(new Author(), { id: 9 });
  const resolve = (id, known: Map<number, Author>) => known.get(id);
  const Note = defineClass('Note', { own: [Author], by: [t.ref(Author, { resolve })] });
  const context = new Map([
    [9, outside],
    [1, outside],
  ]);
  const note = mapper.fromJSON(Note, { own: [{ id: 1 }], by: [1, 9] }, { context });
  expect([note.by[0] === note.own[0], note.by[1] === outside]).toEqual([true, true]);
  expect(issuesOf(() => mapper.fromJSON(Note, { own: [], by: [8] }, { context }))).toEqual([
    'constraint at $.by.0',
  ]);
});

test('a reference may stand in any container, and name a subclass or an id of any type', () => {
  const Pet = defineClass('Pet', { born: Date });
  class Dog extends Pet {}
  const pet = t.ref(Pet, { by: 'born' });
  const Home = defineClass('Home', {
    set: t.set(pet),
    map: t.map(pet),
    pair: t.tuple(t.int, t.nullable(pet)),
    either: t.union(Boolean, pet),
    part: t.partial(defineClass('Part', { pet })),
    pets: t.record(t.tagged('kind', { dog: Dog })),
  });
  const id = '2020-01-01';
  const document = { set: [id, id], map: { a: id }, pair: [1, id], either: id, part: { pet: id } };
  const home = mapper.fromJSON(Home, { ...document, pets: { rex: { kind: 'dog', born: id } } });
  const found = [...home.set, home.map.get('a'), home.pair[1], home.either, home.part.pet];
  expect(found.map((each) => each === home.pets.rex)).toEqual([true, true, true, true, true]);
});

test('so it may at the root of a call, and an object in a member that a union gave up does not count', () => {
  const [[author], same] = mapper.fromJSON(t.tuple([Author], t.ref(Author)), [[{ id: 1 }], 1]);
  expect(same).toBe(author);
  const First = defineClass('First', { author: Author, boss: t.ref(Author), n: t.int });
  const Second = defineClass('Second', { author: Author, boss: t.ref(Author) });
  const second = mapper.fromJSON(t.union(First, Second), { author: { id: 1 }, boss: 1, n: 'x' });
  expect(second.boss).toBe(second.author);
});

test('lazy, readonly and constructed fields are linked too', () => {
  @Model({ create: ({ author }) => new Quote(author) })
  class Quote {
    @Obj(t.ref(Author)) author: Author;
    constructor(author: Author) {
      this.author = author;
    }
  }
  const Page = defineClass('Page', {
    later: { type: t.ref(Author), lazy: true },
    fixed: { type: t.ref(Author), readonly: true },
    quote: Quote,
    authors: { type: [Author], lazy: true },
  });
  const page = mapper.fromJSON(Page, {
    later: 1,
    fixed: 1,
    quote: { author: 1 },
    authors: [{ id: 1 }],
  });
  for (const each of [page.later, page.fixed, page.quote.author])
    expect(each).toBe(page.authors[0]);
});

test('rules and hooks see the linked graph', () => {
  const isNamed = ValidateBy({ name: 'isNamed', validator: { validate: ({ name }) => !!name } });
  const seen: string[] = [];
  const Credit = defineClass(
    'Credit',
    { to: { type: t.ref(Author), rules: [isNamed] } },
    { after: (self) => (seen.push(self.to.name), Object.freeze(self)) },
  );
  const type = t.tuple(Credit, Author);
  mapper.fromJSON(type, [{ to: 1 }, { id: 1, name: 'a' }]);
  expect(issuesOf(() => mapper.fromJSON(type, [{ to: 1 }, { id: 1 }]))).toEqual([
    'constraint at $.0.to',
  ]);
  expect(seen).toEqual(['a']);
});

describe('a patch', () => {
  test('may name the objects that the instance holds or refers to', () => {
    const blog = mapper.patch(mapper.fromJSON(Blog, json), {
      posts: json.posts.map((p) => ({ ...p, author: 2 })),
    });
    expectLinked(blog);
    expect(blog.posts[0].author.name).toBe('b');
    const [post] = blog.posts;
    expect(mapper.patch(post, { author: 2 }).author).toBe(blog.authors[1]);
    expect(issuesOf(() => mapper.patch(post, { author: { name: 'c' } }))).toEqual([
      'type at $.author',
    ]);
  });

  test('that would leave a reference dangling changes nothing', () => {
    const blog = mapper.fromJSON(Blog, json);
    expect(issuesOf(() => mapper.patch(blog, { posts: [json.posts[0]] }))).toEqual([
      'constraint at $.authors.0.posts.1',
    ]);
    expectLinked(blog);
    expect(mapper.toJSON(blog)).toEqual(json);
  });
});

test('a clone is a graph of its own, and keeps what lies outside it', () => {
  const blog = mapper.fromJSON(Blog, json);
  const copy = mapper.clone(blog);
  expectLinked(copy);
  expect(copy.authors[0]).not.toBe(blog.authors[0]);
  expect(mapper.clone(blog.posts[0]).author).toBe(blog.authors[0]);
});

test('a long chain is linked, forced and cloned with no deep recursion', () => {
  const Node = defineClass('Node', { id: t.int, next: t.ref(() => Node) });
  const Ring = defineClass('Ring', { nodes: [Node] });
  const nodes = Array.from({ length: 5000 }, (_, id) => ({ id, next: (id + 1) % 5000 }));
  const ring: any = mapper.clone(mapper.force(mapper.fromJSON(Ring, { nodes })));
  expect(ring.nodes.every((node, id) => node.next === ring.nodes[(id + 1) % 5000])).toBe(true);
});

test('its schema is the id’s, and a form may send it', () => {
  expect(mapper.toJSONSchema(Author)).toHaveProperty('properties.posts.items', { type: 'string' });
  const form = new URLSearchParams('authors[0][id]=1&posts[0][slug]=x&posts[0][author]=1');
  expectLinked(mapper.fromForm(Blog, form));
});

test.each([
  [t.ref(Author, { by: 'nope' as any }), 'has no such field "nope"'],
  [t.ref(String as any), 't.ref takes a class'],
  [t.refine(t.ref(Author), () => true), 'run before references are linked'],
])('a class is refused: %#', (type, message) => {
  expect(() => mapper.describe(defineClass('Faulty', { a: optional(type) }))).toThrow(message);
});

test.each([
  [t.union(t.ref(Author), Author), 'cannot tell a reference'],
  [t.union(t.ref(Author), t.ref(Post, { by: 'slug' })), 'cannot tell a reference'],
  [t.map(t.ref(Author), String), 'a reference cannot be a key'],
  [t.ref(defineClass('Shy', { id: { type: t.int, groups: ['a'] } })), 'always written'],
])('so is one that could not be written back: %#', (type, message) => {
  expect(() => mapper.describe(defineClass('Faulty', { a: optional(type) }))).toThrow(message);
});

describe('a change that moves ids', () => {
  const Desk = defineClass(
    'Desk',
    { owner: Author, others: [Author], boss: t.ref(Author) },
    {
      after({ boss }) {
        if (boss.name === 'bad') throw new Error('no');
      },
    },
  );
  const desk = () => mapper.fromJSON(Desk, { owner: { id: 1, name: 'a' }, others: [], boss: 1 });

  test('is judged once it is linked', () => {
    const change: any = { others: [{ id: 5, name: 'bad' }], boss: 5 };
    expect(issuesOf(() => mapper.patch(desk(), change))).toEqual(['constraint at $']);
    expect(issuesOf(() => mapper.clone(desk(), change))).toEqual(['constraint at $']);
  });

  test.each([{ boss: 1 }, {}])('leaves a reference with its id: %j', (boss) => {
    const moved = mapper.patch(desk(), { owner: { id: 2 }, others: [{ id: 1 }], ...boss });
    expect(moved.boss).toBe(moved.others[0]);
  });

  test('or with its object, if no other takes the id', () => {
    const moved = mapper.patch(desk(), { owner: { id: 2 } });
    expect(moved.boss).toBe(moved.owner);
  });
});

test('a clone relinks a graph that lies in an unknown value', () => {
  const Box = defineClass('Box', { any: t.unknown });
  const box = Object.assign(new Box(), { any: [mapper.fromJSON(Blog, json)] });
  expectLinked(mapper.clone(box).any[0]);
});

test('a refused patch leaves a set of references as it was', () => {
  const Item = defineClass('Item', { id: t.int });
  const after = (self) => {
    if (self.items.length > 2) throw new Error('too many');
  };
  const Shelf = defineClass('Shelf', { items: [Item], chosen: t.set(t.ref(Item)) }, { after });
  const items = (...ids) => ids.map((id) => ({ id }));
  const shelf = mapper.fromJSON(Shelf, { items: items(1, 2), chosen: [2, 1] });
  expect(() => mapper.patch(shelf, { items: items(1, 2, 3) })).toThrow('too many');
  expect([...shelf.chosen].map((item) => shelf.items.indexOf(item))).toEqual([1, 0]);
});

test('a refused patch is undone, although it has linked and frozen a new instance', () => {
  const Item = defineClass('Item', { id: t.int });
  const Pick = defineClass('Pick', { item: t.ref(Item) }, { immutable: true });
  const Cart = defineClass(
    'Cart',
    { items: [Item], picks: [Pick] },
    {
      after: (self, fail) => self.picks.length > 1 && fail('picks', 'too many'),
    },
  );
  const json = { items: [{ id: 1 }], picks: [{ item: 1 }] };
  const cart = mapper.fromJSON(Cart, json);
  const patch = { picks: [{ item: 1 }, { item: 1 }] };
  expect(issuesOf(() => mapper.patch(cart, patch))).toEqual(['constraint at $.picks']);
  expect(mapper.toJSON(cart)).toEqual(json);
});

describe('a default outside the call’s groups', () => {
  const Item = defineClass('Item', { id: t.int });

  test('is linked, although no other field holds a reference', () => {
    const Shop = defineClass('Shop', {
      items: [Item],
      featured: { type: t.ref(Item), groups: ['admin'], default: 1 },
    });
    const shop = mapper.fromJSON(Shop, { items: [{ id: 1 }] });
    expect(shop.featured).toBe(shop.items[0]);
  });

  test('is no change to a lossless instance', () => {
    const Pick = defineClass('Pick', { item: { type: t.ref(Item), output: false } });
    const pick = t.tagged('kind', { none: defineClass('None', {}) }, { fallback: Pick });
    const Shelf = defineClass('Shelf', {
      pick: { type: pick, groups: ['admin'], default: () => ({ kind: 'new', item: 1 }) },
    });
    const Shop = defineClass('Shop', { items: [Item], first: t.ref(Item), shelf: Shelf });
    const json = { items: [{ id: 1 }], first: 1, shelf: {} };
    const shop = mapper.fromJSON(Shop, json, { lossless: true });
    expect(mapper.changes(shop, { groups: ['admin'] })).toEqual({});
  });
});
