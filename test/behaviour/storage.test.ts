// The two ways out for the program's own use: `storage` and `toProps`.
import { Attr, Coerce, defineClass, Lazy, Model, Obj, OmitType, t, Transient } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

const storage = { storage: true };

class User {
  @Attr(String) name!: string;
  @Attr(String, { output: false }) pw!: string;
  @Attr(String, { input: false }) role = 'user';
  @Attr(String, { input: false, output: false }) hash = 'none';
  @Attr(String, { groups: ['admin'] }) note!: string;
  @Transient cache = 'empty';
}

class Team {
  @Coerce @Obj(User) lead!: User;
  @Lazy @Obj([User]) members!: User[];
}

const user = { name: 'a', pw: 'p', role: 'root', hash: 'h', note: 'n' };
const team = { lead: user, members: [user] };
const shown = { name: 'a', role: 'root' };

describe('storage', () => {
  test('reads and writes every field but a transient one', () => {
    const read = mapper.fromJSON(User, { ...user, cache: 'sent' }, storage);
    expect([{ ...read }, mapper.toJSON(read, storage)]).toEqual([
      { ...user, cache: 'empty' },
      user,
    ]);
  });

  test('reads back an instance that never had a field of some group', () => {
    const read = mapper.fromJSON(User, user);
    expect(mapper.fromJSON(User, mapper.toJSON(read, storage), storage)).toEqual(read);
  });

  test.each([{}, { lossless: true }, { unknownKeys: 'keep' } as const])(
    'is not inherited by a later call, with %j',
    (options) => {
      const read = mapper.fromJSON(Team, team, { ...storage, ...options });
      const hidden = { lead: shown, members: [shown] };
      expect([mapper.toJSON(read), mapper.toJSON(mapper.clone(read))]).toEqual([hidden, hidden]);
      expect(mapper.toJSON(read, storage)).toEqual(team);
      mapper.patch(read, { lead: { role: 'other', hash: 'other' } });
      expect([read.lead.role, read.lead.hash]).toEqual(['root', 'h']);
      read.lead = user as any;
      read.members = [user as any];
      expect([read.lead.role, read.members[0].hash]).toEqual(['user', 'none']);
    },
  );

  test('writes what a lossless instance holds, and not what it was sent and did not read', () => {
    const read = mapper.fromJSON(Team, { ...team, extra: 1 }, { lossless: true });
    const held = { name: 'a', pw: 'p', role: 'user', hash: 'none' };
    expect(mapper.toJSON(read, storage)).toEqual({ lead: held, members: [held], extra: 1 });
  });

  test('gives a lossless instance back to the letter, and sees its hidden changes', () => {
    const text = JSON.stringify({ extra: 1, members: [], lead: { cache: 'c', ...user } }).replace(
      '"cache":"c",',
      '',
    );
    const read = mapper.parse(Team, text, { ...storage, lossless: true });
    expect(mapper.stringify(read, storage)).toBe(text);
    read.lead.hash = 'new';
    expect([mapper.changes(read, storage), mapper.changes(read)]).toEqual([
      { lead: { hash: 'new' } },
      {},
    ]);
  });

  test('leaves out what a derived class does', () => {
    const View = OmitType(User, ['hash']);
    const read = mapper.fromJSON(View, user, { ...storage, lossless: true });
    expect(mapper.toJSON(read, storage)).toEqual({ ...user, hash: undefined });
  });

  test('still checks types, keeps readonly fields, and quotes no secret', () => {
    expect(
      errorOf(() => mapper.fromJSON(User, { ...user, hash: 1234 }, storage)).message,
    ).toContain('$.hash: expected a string, got a number');
    const row = mapper.fromJSON(defineClass('Row', { id: { type: t.int, readonly: true } }), {
      id: 1,
    });
    expect(issuesOf(() => mapper.patch(row, { id: 2 }, storage))).toEqual(['readonly at $.id']);
  });

  test('hands a protected argument to the constructor', () => {
    @Model({ args: { id: { type: t.int, input: false } } })
    class Row {
      constructor(readonly id = 0) {}
    }
    expect([{}, storage].map((options) => mapper.fromJSON(Row, { id: 7 }, options).id)).toEqual([
      0, 7,
    ]);
  });
});

describe('toProps', () => {
  const cents = t.codec(t.int, {
    is: Number.isFinite,
    inflate: (n) => n / 100,
    deflate: (n: number) => n * 100,
  });
  const Place = defineClass(
    'Place',
    { zipCode: String, since: t.date({ format: 'unix' }) },
    { naming: 'snake_case' },
  );
  const Row = defineClass('Row', {
    id: { type: BigInt, name: ['meta', 'id'] },
    data: { type: Uint8Array, lazy: true },
    home: { type: Place, flatten: 'home_' },
    byTime: t.map(Date, t.tagged('kind', { place: Place })),
    price: cents,
    pw: { type: String, output: false, optional: true },
  });
  const place = { kind: 'place', zip_code: 'z', since: 0 };
  const json = {
    meta: { id: '5' },
    data: 'AQ==',
    home_zip_code: 'z',
    home_since: 0,
    byTime: { '2020-01-01T00:00:00.000Z': place },
    price: 250,
  };
  const asProps = { zipCode: 'z', since: new Date(0) };

  test.each([{}, { lossless: true }])(
    'goes by property names, and leaves dates, bigints and bytes, with %j',
    (options) => {
      const row = mapper.fromJSON(Row, { ...json, pw: 'p', extra: 1 }, options);
      expect(mapper.toProps(row)).toStrictEqual({
        id: 5n,
        data: row.data,
        home: asProps,
        byTime: { '2020-01-01T00:00:00.000Z': { kind: 'place', ...asProps } },
        price: 2.5,
      });
    },
  );

  test('is the reverse of create, and under storage hides nothing', () => {
    const row = mapper.fromJSON(Row, { ...json, pw: 'p' });
    const again = mapper.create(Row, mapper.toProps(row, storage));
    expect(mapper.toJSON(again, storage)).toEqual({ ...json, pw: 'p' });
  });

  test.each([false, true])('leaves out a flattened field that is absent, lazy: %s', (lazy) => {
    const Owner = defineClass('Owner', {
      home: { type: Place, flatten: true, optional: true, lazy },
    });
    expect(mapper.toProps(mapper.fromJSON(Owner, {}))).toStrictEqual({});
  });

  test('checks each value', () => {
    const row = mapper.fromJSON(Row, json);
    row.home.since = 'x' as any;
    expect(issuesOf(() => mapper.toProps([row]))).toEqual(['type at $.0.home.since']);
  });
});
