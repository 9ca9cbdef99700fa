import {
  Attr,
  defineClass,
  IntersectionType,
  Lazy,
  Model,
  Obj,
  OmitType,
  PickType,
  t,
  Transient,
} from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

describe('JSON.stringify, with no @Model', () => {
  class Account {
    @Attr(String, { name: 'user_name' }) name = 'root';
    @Attr(String, { output: false }) password = 'hunter2';
    @Attr(String, { groups: ['admin'] }) notes = 'private';
    @Attr(t.date({ format: 'unix' })) at = new Date(0);
    other: unknown = 1;
  }
  const text = '{"name":"root","at":"1970-01-01T00:00:00.000Z","other":1}';

  test('leaves hidden fields out, and writes the rest as it would', () => {
    expect(JSON.stringify(new Account())).toBe(text);
    expect(JSON.stringify(mapper.fromJSON(Account, {}))).toBe(text);
    const error = Object.assign(new Error('refused'), { account: new Account() });
    expect(JSON.stringify(error)).toBe(`{"account":${text}}`);
  });

  test('does so for a subclass and a derived class, and gives way to @Model', () => {
    class Heir extends Account {}
    @Model
    class Mapped extends Account {}
    expect(JSON.stringify(new Heir())).toBe(text);
    expect(JSON.stringify(new (PickType(Account, ['name', 'password']))())).toBe('{"name":"root"}');
    expect(JSON.stringify(new Mapped())).toBe('{"user_name":"root","at":0}');
  });

  test('still sees a cycle, and does not read a hidden lazy field', () => {
    const account = new Account();
    account.other = [account];
    expect(() => JSON.stringify(account)).toThrow(/circular/);
    class Keys {
      @Lazy @Attr(t.int, { output: false }) key!: number;
    }
    expect(JSON.stringify(mapper.fromJSON(Keys, { key: 'bad' }))).toBe('{}');
  });

  test('leaves alone a class that hides nothing, or has its own toJSON', () => {
    class Open {
      @Attr(String) name = 'a';
    }
    class Own {
      @Attr(String, { output: false }) name = 'a';
      toJSON = () => 'own';
    }
    expect('toJSON' in mapper.fromJSON(Open, {})).toBe(false);
    expect(JSON.stringify(new Own())).toBe('"own"');
  });
});

describe('a field that a derived class has left out', () => {
  const password = { type: String, output: false, aliases: ['pw'] };
  const others = { type: t.record(t.unknown), rest: true };
  const json = { name: 'a', password: 'b', pw: 'c', more: 1 };

  test('is not taken by rest, nor by the rest of an owner', () => {
    const Public = OmitType(defineClass('User', { name: String, password, others }), ['password']);
    expect(mapper.toJSON(mapper.fromJSON(Public, json))).toEqual({ name: 'a', more: 1 });

    const Flat = OmitType(defineClass('User', { name: String, password }), ['password']);
    const Owner = defineClass('Owner', { user: { type: Flat, flatten: true }, others });
    expect(mapper.toJSON(mapper.fromJSON(Owner, json))).toEqual({ name: 'a', more: 1 });
  });

  test.each([{ unknownKeys: 'keep' }, { lossless: true }] as const)(
    'is not kept under %j',
    (options) => {
      const Public = OmitType(defineClass('User', { name: String, password }), ['password']);
      const user = mapper.fromJSON(PickType(Public, ['name']), json, options);
      expect(mapper.toJSON(mapper.patch(user, { password: 'd' }))).toEqual({ name: 'a', more: 1 });
    },
  );
});

describe('of two fields with one name in an intersection, the stricter holds', () => {
  const both = (first, second) =>
    IntersectionType(
      ...[first, second].map((options) =>
        defineClass('Part', { x: { type: t.int, optional: true, ...options } }),
      ),
    );
  const roundTrip = (type, groups?) =>
    mapper.toJSON(mapper.fromJSON(type, { x: 1 }, { groups }), { groups });

  test.each([{ input: false }, { output: false }, { groups: ['admin'] }])('%j', (options) => {
    expect([roundTrip(both(options, {})), roundTrip(both({}, options))]).toEqual([{}, {}]);
  });

  test('a call must name a group of each', () => {
    const Both = both({ groups: ['a'] }, { groups: ['b'] });
    expect([['a'], ['b'], ['a', 'b']].map((groups) => roundTrip(Both, groups))).toEqual([
      {},
      {},
      { x: 1 },
    ]);
  });

  test('readonly', () => {
    const instance = mapper.fromJSON(both({ readonly: true }, {}), { x: 1 });
    expect(issuesOf(() => mapper.patch(instance, { x: 2 }))).toEqual(['readonly at $.x']);
  });
});

test('lossless writes back a field that it did not read, without what is hidden in it', () => {
  const Key = defineClass('Key', { id: t.int, value: { type: String, output: false } });
  const Vault = defineClass('Vault', { keys: { type: [t.union(String, Key)], input: false } });
  const vault = mapper.fromJSON(
    Vault,
    { keys: ['a', { id: 1, value: 'b', more: 2 }] },
    { lossless: true },
  );
  expect(mapper.toJSON(vault)).toEqual({ keys: ['a', { id: 1, more: 2 }] });
  expect(mapper.changes(vault)).toEqual({});
});

test('a schema has no default of a secret or hidden field', () => {
  const field = (options) => ({ type: String, default: 'hunter2', ...options });
  const Login = defineClass('Login', {
    a: field({ secret: true }),
    b: field({ output: false }),
    c: field({}),
  });
  expect(mapper.toJSONSchema(Login).properties).toEqual({
    a: { type: 'string' },
    b: { type: 'string' },
    c: { type: 'string', default: 'hunter2' },
  });
});

describe('hidden fields', () => {
  class Keys {
    @Attr(t.int) pin!: number;
  }
  class User {
    @Attr(t.int, { input: false }) id?: number;
    @Attr(String) name!: string;
    @Attr(t.refine(String, (text) => text.length > 7, 'a long password'), { output: false })
    password!: string;
    @Obj(Keys, { output: false, optional: true }) keys?: Keys;
    @Attr(String, { groups: ['admin', 'self'] }) email!: string;
    @Transient cache = new Map();
  }
  const json = { id: 1, name: 'a', password: 'long enough', email: 'e', cache: 1 };

  test('are not read, or not written', () => {
    const user = mapper.fromJSON(User, json, { unknownKeys: 'keep' });
    expect({ ...user }).toEqual({ name: 'a', password: 'long enough', cache: new Map() });
    expect(mapper.toJSON(Object.assign(user, { id: 2, email: 'e' }))).toEqual({ id: 2, name: 'a' });
  });

  test('are mapped in a call that names their group', () => {
    const user = mapper.fromJSON(User, json, { groups: ['self'] });
    expect(mapper.toJSON(user, { groups: ['admin'] })).toEqual({ name: 'a', email: 'e' });
    expect(
      issuesOf(() => mapper.fromJSON(User, { ...json, email: undefined }, { groups: ['self'] })),
    ).toEqual(['missing at $.email']);
  });

  test('are never echoed in an error', () => {
    const error = errorOf(() =>
      mapper.fromJSON(User, { name: 5, password: 'hunter2', keys: { pin: 'hunter2' } }),
    );
    expect(error.issues).toHaveLength(3);
    expect(error.message + JSON.stringify(error.issues)).not.toContain('hunter2');
    expect(error.message).toContain('got 5');
  });

  test('are not echoed through what a coercion throws', () => {
    const refuse = (value) => {
      throw new Error(`bad: ${value}`);
    };
    const Vault = defineClass('Vault', { key: { type: String, output: false, coerce: refuse } });
    expect(errorOf(() => mapper.fromJSON(Vault, { key: 'hunter2' })).message).not.toContain(
      'hunter2',
    );
  });

  test('stay in when the instance lies in an unknown value or is copied', () => {
    const user = mapper.fromJSON(User, json);
    expect(mapper.toJSON({ page: [user] }, { type: t.unknown })).toEqual({ page: [{ name: 'a' }] });
    expect(mapper.toJSON({ ...user }, { type: User })).toEqual({ name: 'a' });
    expect(errorOf(() => mapper.toJSON({ ...user })).message).toContain('pass { type }');
  });

  test('are given by property in Mapper.create', () => {
    const cache = new Map();
    expect(mapper.create(User, { ...json, cache })).toMatchObject({ id: 1, cache });
  });
});
