import { Attr, defineClass, Obj, t } from 'embody';
import { mapper } from '../support/mapper';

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
