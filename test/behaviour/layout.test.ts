import Ajv from 'ajv/dist/2020';
import { Attr, DefinitionError, defineClass, Lazy, Mapper, Obj, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

const optional = (type, options = {}) => ({ type, optional: true, ...options });
const lossless = { lossless: true };

/** Does the type's JSON Schema take the same documents as the type? */
function expectSchemaToAgree(type, documents: unknown[], options = {}) {
  const accepts = new Ajv({ strict: false }).compile(mapper.toJSONSchema(type, options));
  const verdicts = documents.map((json) => mapper.tryFromJSON(type, json, options).ok);
  expect(documents.map((json) => accepts(json))).toEqual(verdicts);
  expect(new Set(verdicts).size).toBe(2);
}

describe('flatten', () => {
  class Point {
    @Attr(Number) lat!: number;
  }

  class Address {
    @Attr(String) city!: string;
    @Lazy @Attr(t.int, { optional: true }) zipCode?: number;
    @Obj(Point, { optional: true }) point?: Point;
  }

  class Stamps {
    @Attr(t.int) version = 1;
  }

  class User {
    @Attr(String) name!: string;
    @Obj(Address, { flatten: 'home_' }) home!: Address;
    @Obj(Address, { flatten: 'work_', optional: true }) work?: Address;
    @Obj(Stamps, { flatten: true }) stamps!: Stamps;
  }

  const json = { name: 'n', home_city: 'h', home_zipCode: 1, home_point: { lat: 2 }, version: 3 };

  test('reads the child from its owner’s keys, and writes it there', () => {
    const user = mapper.fromJSON(User, json);
    expect(user.home).toBeInstanceOf(Address);
    expect([user.home.point?.lat, user.stamps.version, user.work]).toEqual([2, 3, undefined]);
    expect(mapper.stringify(user)).toBe(JSON.stringify(json));
    expect(mapper.toJSON(user.home)).toEqual({ city: 'h', zipCode: 1, point: { lat: 2 } });
  });

  test('issues have the flat path, also from a lazy field', () => {
    const bad = [{ name: 'n', work_zipCode: 1, home_point: { lat: 'x' } }];
    expect(issuesOf(() => mapper.fromJSON([User], bad))).toEqual([
      'missing at $.0.home_city',
      'type at $.0.home_point.lat',
      'missing at $.0.work_city',
    ]);
    expect(issuesOf(() => mapper.fromJSON(User, { name: 'n' }))).toEqual([
      'missing at $.home_city',
    ]);
    const [user] = mapper.fromJSON([User], [{ ...json, home_zipCode: 'x' }]);
    expect(issuesOf(() => user.home.zipCode)).toEqual(['type at $.0.home_zipCode']);
  });

  test('prefixes add up, follow the naming, and stop at an object of its own', () => {
    const Team = defineClass('Team', {
      lead: { type: User, flatten: 'lead_' },
      parent: optional(() => Team),
    });
    const flat = { lead_name: 'n', lead_home_city: 'h', lead_home_zip_code: 1, lead_version: 1 };
    const snake = { naming: 'snake_case' } as const;
    const team = mapper.fromJSON(Team, { ...flat, parent: flat }, snake);
    expect(team.lead.home.zipCode).toBe(1);
    expect(mapper.toJSON(team, snake)).toEqual({ ...flat, parent: flat });
  });

  test('create, a default and an assignment take the child as it is anywhere else', () => {
    const user = mapper.create(User, { name: 'n', home: { city: 'h' } });
    expect(mapper.toJSON(user)).toEqual({ name: 'n', home_city: 'h', version: 1 });
    const Shop = defineClass(
      'Shop',
      { at: { type: Address, flatten: 'at_', default: { city: 'd' } } },
      { checkWrites: true },
    );
    const shop = mapper.fromJSON(Shop, {});
    expect(shop.at.city).toBe('d');
    shop.at = { city: 'e' };
    expect(mapper.toJSON(shop)).toEqual({ at_city: 'e' });
  });

  test('may be lazy', () => {
    const Shop = defineClass('Shop', { at: { type: Address, flatten: true, lazy: true } });
    expect(mapper.fromJSON(Shop, { city: 'c' }).at.city).toBe('c');
    const empty = mapper.fromJSON(Shop, {});
    expect(issuesOf(() => empty.at)).toEqual(['missing at $.city']);
  });

  test('its keys are known, and others are not', () => {
    const extra = { ...json, home_x: 1 };
    expect(issuesOf(() => mapper.fromJSON(User, extra, { unknownKeys: 'error' }))).toEqual([
      'unknown_key at $.home_x',
    ]);
    expect(mapper.toJSON(mapper.fromJSON(User, extra, { unknownKeys: 'keep' }))).toEqual(extra);
  });

  test('is patched in place, and an optional one comes and goes with its keys', () => {
    const user = mapper.fromJSON(User, json);
    const { home } = user;
    mapper.patch(user, { home_city: 'i', home_point: null, work_city: 'w' });
    expect(user.home).toBe(home);
    expect([home.city, home.point, user.work?.city]).toEqual(['i', undefined, 'w']);
    expect(issuesOf(() => mapper.patch(user, { home_city: 1 }))).toEqual(['type at $.home_city']);
    expect(mapper.patch(user, { work_city: null }).work).toBeUndefined();
  });

  test('is lossless, and a child that moves takes its new prefix', () => {
    const text = '{"home_point":{"lat":1.50},"x":0,"name":"n","home_city":"h"}';
    const user = mapper.parse(User, text, lossless);
    user.home.city = 'i';
    expect(mapper.stringify(user)).toBe(text.replace('"h"', '"i"'));
    user.work = user.home;
    expect(mapper.toJSON(user)).toMatchObject({ work_city: 'i', home_city: 'i' });
    expect(mapper.toJSON(user.home)).toEqual({ city: 'i', point: { lat: 1.5 } });
  });

  test('what the child hides stays hidden, and is no unknown key', () => {
    const Login = defineClass('Login', {
      hash: { type: String, output: false },
      role: optional(String, { groups: ['admin'] }),
    });
    const Account = defineClass('Account', { login: { type: Login, flatten: true } });
    for (const options of [lossless, { unknownKeys: 'keep' as const }]) {
      expect(mapper.toJSON(mapper.fromJSON(Account, { hash: 'h', role: 'r' }, options))).toEqual(
        {},
      );
    }
  });

  test('is read from a form, and is absent from a partial that lacks its keys', () => {
    const form = new URLSearchParams(
      'name=n&home_city=h&home_zipCode=1&home_point[lat]=2&version=3',
    );
    expect(mapper.toJSON(mapper.fromForm(User, form))).toEqual(json);
    expect(mapper.fromJSON(t.partial(User), { name: 'n' })).toEqual({ name: 'n' });
  });

  test('is described', () => {
    expect(mapper.describe(User).fields[1]).toMatchObject({ name: [], flatten: 'home_' });
    const documents = [
      json,
      { name: 'n' },
      { ...json, work_city: 'w' },
      { ...json, work_point: { lat: 1 } },
    ];
    expectSchemaToAgree(User, documents);
    expectSchemaToAgree(User, [...documents, { ...json, city: 'c' }], { unknownKeys: 'error' });
  });

  test('a subclass may add keys, but not write over its owner’s', () => {
    class Named extends Stamps {
      @Attr(String) name = 'x';
    }
    const user = Object.assign(mapper.fromJSON(User, json), { stamps: new Named() });
    expect(issuesOf(() => mapper.toJSON(user))).toEqual(['constraint at $.name']);
  });
});

describe('rest', () => {
  class Counts {
    @Attr(String, { aliases: ['label'] }) name!: string;
    @Attr(String, { optional: true, output: false }) token?: string;
    @Attr(t.record(t.int), { rest: true }) others!: Record<string, number>;
  }

  test('takes and checks the keys that no field takes', () => {
    const counts = mapper.fromJSON(
      Counts,
      { a: 1, label: 'n', token: 't', others: 2 },
      { unknownKeys: 'error' },
    );
    expect(counts.others).toEqual({ a: 1, others: 2 });
    expect(mapper.toJSON(counts)).toEqual({ name: 'n', a: 1, others: 2 });
    expect(mapper.fromJSON(Counts, { name: 'n' }).others).toEqual({});
    expect(issuesOf(() => mapper.fromJSON(Counts, { name: 'n', a: 'x' }))).toEqual(['type at $.a']);
  });

  test('may be a map with typed keys, and __proto__ is a key like any other', () => {
    const Years = defineClass('Years', { by: { type: t.map(t.int, String), rest: true } });
    expect(mapper.fromJSON(Years, { 2020: 'a' }).by).toEqual(new Map([[2020, 'a']]));
    expectSchemaToAgree(Years, [{ 2020: 'a' }, { x: 'a' }, { 1: 1 }]);
    const text = '{"name":"n","__proto__":1}';
    expect(mapper.stringify(mapper.parse(Counts, text))).toBe(text);
  });

  test('never writes over a field', () => {
    const counts = mapper.create(Counts, { name: 'n', others: { token: 1 } });
    expect(issuesOf(() => mapper.toJSON(counts))).toEqual(['constraint at $.token']);
  });

  test('leaves a union its tag', () => {
    const type = t.tagged('kind', { counts: Counts });
    const json = { kind: 'counts', name: 'n', a: 1 };
    const Box = defineClass('Box', { item: type });
    for (const options of [{}, lossless]) {
      const box = mapper.patch(mapper.fromJSON(Box, { item: json }, options), {
        item: { ...json, a: 2 },
      });
      expect(box.item.others).toEqual({ a: 2 });
      expect(mapper.toJSON(box)).toEqual({ item: { ...json, a: 2 } });
    }
    expectSchemaToAgree(type, [json, { ...json, a: 'x' }]);
  });

  test('is patched, lossless, and read from a form', () => {
    const counts = mapper.parse(Counts, '{"b":1.0,"name":"n","a":2}', lossless);
    mapper.patch(counts, { a: null, c: 3 });
    expect(mapper.stringify(counts)).toBe('{"b":1.0,"name":"n","c":3}');
    expect(mapper.fromForm(Counts, new URLSearchParams('name=n&a=1')).others).toEqual({ a: 1 });
  });
});

describe('an index in a name', () => {
  class Link {
    @Attr(URL, { name: ['urls', 0] }) main!: URL;
    @Attr(String, { name: ['urls', 1], optional: true }) mirror?: string;
    @Attr(t.int, { name: ['urls', 2, 'size'], optional: true }) size?: number;
  }

  const url = 'https://example.com/';

  test('reads and writes an element, with null in the place of an absent one', () => {
    for (const urls of [[url], [url, 'm'], [url, null, { size: 1 }]]) {
      expect(mapper.toJSON(mapper.fromJSON(Link, { urls }))).toEqual({ urls });
    }
  });

  test('a nullable field reads the null that held its place as its value', () => {
    const Pair = defineClass('Pair', {
      first: { type: String, name: ['items', 0], optional: true, nullable: true },
      second: { type: String, name: ['items', 1], optional: true },
    });
    const [empty, edited] = [{}, { second: 'b' }].map((values) => mapper.create(Pair, values));
    const expected = { first: null, second: 'b' };
    expect(mapper.fromJSON(Pair, mapper.toJSON(edited))).toEqual(expected);
    expect(mapper.patch(empty, mapper.diff(empty, edited))).toEqual(expected);
  });

  test('issues have the index', () => {
    expect(issuesOf(() => mapper.fromJSON(Link, { urls: [] }))).toEqual(['missing at $.urls.0']);
    expect(errorOf(() => mapper.fromJSON(Link, { urls: { 0: url } })).message).toBe(
      '$.urls: expected an array, got an object',
    );
  });

  test('other elements are unknown keys', () => {
    const json = { urls: [url, null, { size: 1, x: 2 }, 'more'] };
    expect(issuesOf(() => mapper.fromJSON(Link, json, { unknownKeys: 'error' }))).toEqual([
      'unknown_key at $.urls.2.x',
      'unknown_key at $.urls.3',
    ]);
    for (const options of [lossless, { unknownKeys: 'keep' as const }]) {
      const link = Object.assign(mapper.fromJSON(Link, json, options), { mirror: 'm' });
      expect(mapper.toJSON(link)).toEqual({ urls: json.urls.with(1, 'm') });
    }
  });

  test('a patch replaces the whole array', () => {
    const link = mapper.patch(mapper.fromJSON(Link, { urls: [url, 'm'] }), { urls: [`${url}a`] });
    expect(mapper.toJSON(link)).toEqual({ urls: [`${url}a`] });
    expect(issuesOf(() => mapper.patch(link, { urls: [] }))).toEqual(['missing at $.urls.0']);
    expect(issuesOf(() => mapper.patch(link, { urls: 'x' }))).toEqual(['type at $.urls']);
  });

  test.each([lossless, { unknownKeys: 'keep' as const }])(
    'and the elements kept: %j',
    (options) => {
      const link = mapper.fromJSON(Link, { urls: [url, 'm', null, 'old', 'older'] }, options);
      for (const urls of [[url, 'm', null, 'new'], [url, 'n'], [url]]) {
        expect(mapper.toJSON(mapper.patch(link, { urls }))).toEqual({ urls });
      }
    },
  );

  test('is described, and read from a form', () => {
    expect(mapper.describe(Link).fields[0].name).toEqual(['urls', 0]);
    const Pair = defineClass('Pair', {
      a: { type: t.int, name: ['at', 0] },
      b: optional(String, { name: ['at', 2] }),
    });
    const documents = [[1], [], [1, null, 'b'], [1, 2, 3], [1, 2], { 0: 1 }].map((at) => ({ at }));
    expectSchemaToAgree(Pair, documents);
    expectSchemaToAgree(Pair, documents, { unknownKeys: 'error' });
    expect({ ...mapper.fromForm(Pair, new URLSearchParams('at[2]=b&at[0]=1')) }).toEqual({
      a: 1,
      b: 'b',
    });
  });
});

test.each<[string, () => object]>([
  ['shares the JSON key "id" with "id"', () => ({ id: String, child: flat({ id: String }) })],
  [
    'shares the JSON key "id" with "a"',
    () => ({ a: flat({ id: String }), b: flat({ id: String }) }),
  ],
  ['flatten takes a class, not an array', () => ({ a: { type: [String], flatten: true } })],
  ['no key of its own to hold null', () => ({ a: { ...flat({}), nullable: true } })],
  ['takes no name', () => ({ a: { ...flat({}), name: 'b' } })],
  [
    'cannot be flattened into itself',
    () => ({ a: { type: () => Faulty, flatten: 'a_', optional: true } }),
  ],
  ['cannot have a rest field', () => ({ a: flat({ more: rest }) })],
  ['rest takes a record or a map', () => ({ a: { type: String, rest: true } })],
  ['"a" already takes the other keys', () => ({ a: rest, b: rest })],
  ['its name must be', () => ({ a: { type: String, name: ['a', -1] } })],
  [
    'shares a JSON key',
    () => ({ a: { type: String, name: ['x', 0] }, b: { type: String, name: ['x', 'y'] } }),
  ],
])('a class is refused: %s', (message, fields) => {
  Faulty = defineClass('Faulty', fields() as any);
  expect(() => Mapper.describe(Faulty)).toThrow(DefinitionError);
  expect(() => Mapper.describe(Faulty)).toThrow(message);
});

let Faulty;
const flat = (fields) => ({ type: defineClass('Child', fields), flatten: true });
const rest = { type: t.record(String), rest: true };

test('a patch that empties a record within an optional flattened field leaves the field there', () => {
  const Tally = defineClass('Tally', { counts: t.record(t.int) });
  const Owner = defineClass('Owner', { tally: { type: Tally, flatten: true, optional: true } });
  const patched = (json, patch) => mapper.toJSON(mapper.patch(mapper.fromJSON(Owner, json), patch));
  expect(patched({ counts: { a: 1 } }, { counts: { a: null } })).toEqual({ counts: {} });
  expect(patched({}, { counts: {} })).toEqual({ counts: {} });
  expect(patched({ counts: { a: 1 } }, { counts: null })).toEqual({});
});
