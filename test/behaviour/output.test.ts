import { IsEmail } from 'class-validator';
import { Attr, defineClass, Obj, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

const optional = (type, options = {}) => ({ type, optional: true, ...options });

describe('exact', () => {
  class PublicUser {
    @Attr(String) name = 'n';
    @Attr(String) email = 'e';
  }

  class User extends PublicUser {
    @Attr(String) phone = 'p';
  }

  class Post {
    @Obj([PublicUser]) readers: PublicUser[] = [new User()];
  }

  const exact = { exact: true };
  const shown = { name: 'n', email: 'e' };

  test('writes an instance by the declared class, at any depth', () => {
    expect(mapper.toJSON(new User(), { type: PublicUser })).toHaveProperty('phone');
    expect(mapper.toJSON(new User(), { type: PublicUser, exact: true })).toEqual(shown);
    expect(mapper.stringify(new Post(), exact)).toBe(JSON.stringify({ readers: [shown] }));
    expect(mapper.toJSON(new User(), exact)).toHaveProperty('phone');
  });

  test('leaves out what a subclass’s instance remembers, also within a lossless owner', () => {
    const post = mapper.fromJSON(Post, { readers: [] }, { lossless: true });
    for (const options of [{ lossless: true }, { unknownKeys: 'keep' as const }]) {
      post.readers = [mapper.fromJSON(User, { phone: 'p', x: 1 }, options)];
      expect(mapper.toJSON(post, exact)).toEqual({ readers: [shown] });
    }
  });

  test('never shows what the subclass hides', () => {
    class Shy extends PublicUser {
      @Attr(String, { output: false }) override email = 'e';
    }
    expect(mapper.toJSON(new Shy(), { type: PublicUser, exact: true })).toEqual({ name: 'n' });
  });

  test('a union that lists the subclass has declared it', () => {
    const type = t.union(PublicUser, User);
    expect(mapper.toJSON(new User(), { type, exact: true })).toHaveProperty('phone');
  });
});

describe('omitNull', () => {
  const Child = defineClass('Child', { note: { type: String, nullable: true } });
  const Row = defineClass('Row', {
    a: t.nullable(t.int),
    any: t.unknown,
    list: [t.nullable(t.int)],
    children: t.record(Child),
  });
  const json = { a: null, any: { x: null }, list: [null], children: { c: { note: null } } };

  test.each([{}, { lossless: true }])('drops null fields, and no other null: %j', (options) => {
    const row = mapper.fromJSON(Row, json, options);
    const expected = { any: { x: null }, list: [null], children: { c: {} } };
    expect(mapper.toJSON(row, { omitNull: true })).toStrictEqual(expected);
    expect(mapper.toJSON(row)).toEqual(json);
  });

  test('such a field is not required of the output', () => {
    const required = (omitNull) => mapper.toJSONSchema(Child, { io: 'output', omitNull }).required;
    expect([required(false), required(true)]).toEqual([['note'], undefined]);
  });
});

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

describe('secret', () => {
  const Config = defineClass('Config', {
    key: optional(t.int, { secret: true }),
    later: optional([t.enum(['a'])], { secret: true, lazy: true }),
    mail: optional(String, { secret: true, rules: [IsEmail({}, { message: '$value is bad' })] }),
  });

  test('is written', () => {
    expect(mapper.toJSON(mapper.fromJSON(Config, { key: 1 }))).toEqual({ key: 1 });
    expect(mapper.describe(Config).fields[0].secret).toBe(true);
  });

  test.each<[string, () => unknown]>([
    ['inflating', () => mapper.fromJSON(Config, { key: 'hunter2' })],
    ['a lazy read', () => mapper.fromJSON(Config, { later: ['hunter2'] }).later],
    ['a rule', () => mapper.fromJSON(Config, { mail: 'hunter2' })],
    ['a patch', () => mapper.patch(new Config(), { key: 'hunter2' })],
    ['a clone', () => mapper.clone(new Config(), { key: 'hunter2' })],
    ['a form', () => mapper.fromForm(Config, new URLSearchParams('key=hunter2'))],
    ['deflating', () => mapper.toJSON(Object.assign(new Config(), { key: 'hunter2' }))],
    ['deflating a list', () => mapper.toJSON({ later: ['hunter2'] }, { type: Config })],
  ])('is not echoed by %s', (_, work) => {
    expect(JSON.stringify(errorOf(work).issues)).not.toContain('hunter2');
  });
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

test.each<[string, object, object]>([
  [
    'in place of the object around it',
    { type: String, name: ['a', 'b'], secret: true },
    { a: 'hunter2' },
  ],
  [
    'as an unknown id',
    { type: t.ref(defineClass('Key', { id: { type: String, secret: true } })) },
    { x: 'hunter2' },
  ],
])('a secret is not echoed %s', (_, x, json) => {
  const Row = defineClass('Row', { x } as any);
  expect(errorOf(() => mapper.fromJSON(Row, json)).message).not.toContain('hunter2');
});
