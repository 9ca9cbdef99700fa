import { IsDefined, Min } from 'class-validator';
import { Attr, defineClass, Lazy, Mapper, Model, OmitType, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

const anyCase = { ignoreCase: true };

@Model(anyCase)
class User {
  @Attr(t.int, { aliases: ['id'], rules: [Min(1)] }) userId!: number;
  @Attr(String, { name: ['home', 'city'], optional: true }) city?: string;
  @Lazy @Attr([Date], { optional: true }) visits?: Date[];
  @Attr(String, { output: false, optional: true }) password?: string;
  @Attr(Boolean, { input: false }) admin = false;
}

const read = (json, options = {}) => mapper.fromJSON(User, json, options);

test('keys are read in any case and written as declared, however often their spelling changes', () => {
  const spelled = (bits: number) =>
    [...'userid'].map((letter, at) => (bits & (1 << at) ? letter.toUpperCase() : letter)).join('');
  for (let bits = 0; bits < 64; bits++) {
    for (let repeat = 0; repeat < 2; repeat++) {
      const user = read({ [spelled(bits)]: 1, HOME: { City: 'Oslo' } }, { unknownKeys: 'error' });
      expect(mapper.toJSON(user)).toEqual({ userId: 1, home: { city: 'Oslo' }, admin: false });
    }
  }
  expect(read({ ID: 2 }).userId).toBe(2);
});

test.each([1, 2])('an issue has the path as the JSON spells it, try %d', () => {
  expect(issuesOf(() => read({ UserId: 0, Home: { CITY: 1 } }))).toEqual([
    'type at $.Home.CITY',
    'constraint at $.UserId',
  ]);
  expect(issuesOf(() => read({ UserId: 1, Home: 1 }))).toEqual(['type at $.Home']);
  expect(issuesOf(() => read({ UserId: 1, VISITS: ['x'] }).visits)).toEqual(['type at $.VISITS.0']);
  expect(issuesOf(() => mapper.patch(read({ id: 1 }), { USERID: 'x' }))).toEqual([
    'type at $.USERID',
  ]);
});

test('an absent key is named as it is declared, however earlier input spelled it', () => {
  const fail = () => {
    throw new Error('no value');
  };
  @Model(anyCase)
  class Order {
    @Attr(t.int) id!: number;
    @Attr(t.int, { optional: true, rules: [IsDefined()] }) count?: number;
    @Attr(t.int, { default: fail }) total!: number;
    @Lazy(fail) @Attr(String) note!: string;
  }
  const whole = { ID: 1, COUNT: 1, TOTAL: 1, NOTE: '' };
  const without = (key) => mapper.fromJSON(Order, { ...whole, [key]: undefined });
  const issues = () =>
    Object.keys(whole).flatMap((key) => issuesOf(() => mapper.force(without(key))));
  const expected = [
    'missing at $.id',
    'constraint at $.count',
    'coercion at $.total',
    'coercion at $.note',
  ];
  mapper.fromJSON(Order, whole);
  expect(issues()).toEqual(expected);
});

test.each([
  [{ userId: 1, USERID: 2 }, '$.USERID'],
  [{ UserId: 1, userId: 1 }, '$.userId'],
  [{ userId: 1, home: { city: 'a', City: 'b' } }, '$.home.City'],
  [{ userId: 1, home: {}, Home: { city: 'b' } }, '$.Home'],
])('two keys for one field are an issue: %j', (json, path) => {
  expect(issuesOf(() => read(json))).toEqual([`constraint at ${path}`]);
  expect(issuesOf(() => mapper.patch(read({ id: 1 }), json))).toEqual([`constraint at ${path}`]);
});

test('so are two spellings of a tag, and of a form’s input', () => {
  const type = t.tagged('kind', { user: User });
  expect(issuesOf(() => mapper.fromJSON(type, { kind: 'user', KIND: 'x', id: 1 }))).toEqual([
    'constraint at $.KIND',
  ]);
  expect(issuesOf(() => mapper.fromForm(User, new URLSearchParams('id=1&ID=2')))).toEqual([
    'constraint at $.ID',
  ]);
});

describe('no spelling of a hidden or protected key gets in as an unknown one', () => {
  const sent = { userId: 1, PASSWORD: 'secret', ADMIN: true, paſſword: undefined, other: 1 };
  const sound = { userId: 1, admin: false, other: 1 };

  test('among kept keys', () => {
    expect(mapper.toJSON(read(sent, { unknownKeys: 'keep' }))).toEqual(sound);
    const odd = { userId: 1, paſſword: 'secret', other: 1 };
    expect(mapper.toJSON(read(odd, { unknownKeys: 'keep' }))).toEqual(sound);
  });

  test('in a rest field, either way', () => {
    class Open extends User {
      @Attr(t.record(t.unknown), { rest: true }) rest!: Record<string, unknown>;
    }
    const open = mapper.fromJSON(Open, sent);
    expect(open.rest).toEqual({ other: 1 });
    open.rest.Admin = true;
    expect(issuesOf(() => mapper.toJSON(open))).toEqual(['constraint at $.Admin']);
  });

  test('from a flattened class that does not itself ignore case', () => {
    const Rights = defineClass('Rights', {
      admin: { type: Boolean, input: false, default: false },
      userId: t.int,
    });
    const Owner = defineClass('Owner', { rights: { type: Rights, flatten: true } }, anyCase);
    const owner = mapper.fromJSON(
      Owner,
      { USERID: 1, ADMIN: true, other: 1 },
      { unknownKeys: 'keep' },
    );
    expect(mapper.toJSON(owner)).toEqual(sound);
  });

  test('where a derived class has left it out', () => {
    const Public = OmitType(User, ['password', 'admin']);
    const user = mapper.fromJSON(Public, sent, { ...anyCase, unknownKeys: 'keep' });
    expect(mapper.toJSON(user)).toEqual({ userId: 1, other: 1 });
  });

  test('under lossless, whoever writes or patches it later', () => {
    const Plain = defineClass('Plain', {
      userId: t.int,
      password: { type: String, output: false },
    });
    const plain = mapper.fromJSON(
      Plain,
      { UserID: 1, PassWord: 'secret' },
      { ...anyCase, lossless: true },
    );
    mapper.patch(plain, { PASSWORD: 'secret too', userid: 2 });
    expect([plain.password, mapper.toJSON(plain), mapper.changes(plain)]).toEqual([
      'secret too',
      { UserID: 2 },
      { UserID: 2 },
    ]);
  });
});

test('a patch that makes a value anew replaces a key in any spelling', () => {
  const [A, B] = ['A', 'B'].map((name) => defineClass(name, { size: t.int }));
  const Owner = defineClass('Owner', { item: t.tagged('kind', { a: A, b: B }) }, anyCase);
  const owner = mapper.fromJSON(Owner, { item: { kind: 'a', size: 1 } });
  mapper.patch(owner, { ITEM: { KIND: 'b', SIZE: 2 } }, anyCase);
  expect(mapper.toJSON(owner)).toEqual({ item: { kind: 'b', size: 2 } });
});

test('a union, a form and a long number go by the keys as they are spelled', () => {
  const Card = defineClass('Card', { last4: String });
  const Bank = defineClass('Bank', { total: t.decimal(), paid: Boolean, tags: [String] });
  const bank = { total: '12345678901234567.891', paid: true, tags: ['a'] };
  const text = '{"TOTAL": 12345678901234567.891, "Paid": true, "Tags": ["a"]}';
  expect({ ...mapper.parse(t.union(Card, Bank), text, anyCase) }).toEqual(bank);
  const form = new URLSearchParams(`Total=${bank.total}&PAID=off&PAID=on&TAGS[]=a`);
  expect({ ...mapper.fromForm(Bank, form, anyCase) }).toEqual(bank);
});

test('it does not reach a record’s keys, property names, or a class that says no', () => {
  const Exact = defineClass('Exact', { e: t.int, E: t.int }, { ignoreCase: false });
  const Owner = defineClass('Owner', { by: t.record(Exact) });
  const by = { a: { e: 1, E: 2 }, A: { e: 3, E: 4 } };
  expect(mapper.toJSON(mapper.fromJSON(Owner, { BY: by }, anyCase))).toEqual({ by });
  expect(errorOf(() => mapper.create(User, { USERID: 1 } as any)).issues[0].code).toBe('missing');
});

test('a class whose keys differ only in case is refused', () => {
  const Tick = defineClass('Tick', { e: t.int, E: t.int }, anyCase);
  expect(() => Mapper.prepare(Tick)).toThrow(
    'E: its JSON key differs from that of "e" only in letter case',
  );
});

test('a key that is kept within a nested name is written beside its fields', () => {
  const options = { ignoreCase: true, unknownKeys: 'keep' } as const;
  const Row = defineClass('Row', { a: { type: t.int, name: ['inner', 'a'] } }, options);
  const row = mapper.fromJSON(Row, { INNER: { A: 1, X: 2 } });
  expect(mapper.toJSON(mapper.patch(row, { Inner: { Y: 3 } }))).toEqual({
    inner: { a: 1, X: 2, Y: 3 },
  });
});

test.each(['ITEMS', 'items', 'Items'])(
  'a patch replaces a remembered array, given as %s',
  (key) => {
    const Row = defineClass('Row', { a: { type: t.int, name: ['items', 1] } }, anyCase);
    for (const sent of [
      [true, 2],
      [null, 2],
    ]) {
      const row = mapper.fromJSON(Row, { ITEMS: ['old', 1, 'old'] }, { lossless: true });
      expect(Object.values(mapper.toJSON(mapper.patch(row, { [key]: sent })))).toEqual([sent]);
    }
  },
);
