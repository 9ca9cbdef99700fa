// This is compiled with models.types.ts, and run. So what compiles here also works.
import { deepEqual } from 'node:assert/strict';
import { Decimal } from 'decimal.js';
import { Attr, Mapper, type MapperOptions, t, type TypeLike } from 'embody';
import * as mini from 'embody/mini';
import * as m from './models.js';
import type * as types from './models.types.js';

type IsSame<A, B> =
  (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;

/** `typeOf(value).is<T>(true)` compiles only if the value has exactly the type `T`. */
const typeOf = <Actual>(value: Actual) => ({ is: <T>(same: IsSame<Actual, T>) => same && value });

type Loose = Record<string, unknown>;

const user = Mapper.create(m.User, { login: 'Ada', lastSeen: new Date(0), visits: 2 });
const money = Mapper.create(m.Money, { cents: 5, currency: 'EUR' });
const email = Mapper.create(m.Email, { address: 'a@b.example' });
const order = Mapper.create(m.Order, { buyer: email, total: money });
const outline = Mapper.fromJSON(m.Outline, [[], [[]]]);

// toJSON

typeOf(Mapper.toJSON(user)).is<types.UserJson>(true);
typeOf(mini.toJSON(user)).is<types.UserJson>(true);
typeOf(Mapper.toJSON([[user]])).is<types.UserJson[][]>(true);
typeOf(Mapper.toJSON(user, { groups: ['admin'], omitNull: false })).is<types.UserJson>(true);
typeOf(Mapper.toJSON([user], { type: [m.User] })).is<types.UserJson[]>(true);
typeOf(Mapper.toJSON(money, { type: m.Money })).is<types.MoneyJson>(true);
typeOf(Mapper.toJSON(email)).is<string>(true);
typeOf(Mapper.toJSON(money)).is<types.MoneyJson>(true);
typeOf(Mapper.toJSON(Mapper.create(m.Point, { x: 1 }))).is<types.PointJson>(true);
typeOf(Mapper.toJSON(Mapper.create(m.UserUpdate))).is<types.UserUpdateJson>(true);
typeOf(Mapper.toJSON(user as m.User | m.Money)).is<types.UserJson | types.MoneyJson>(true);
typeOf(order.summary().total.cents).is<number>(true);
typeOf([user].map((each) => Mapper.toJSON(each).last_seen)).is<(string | null)[]>(true);
Mapper.toJSON(user) satisfies Loose;
typeOf(Mapper.toJSON(Mapper.create(m.Memo, { memo: null }))).is<{ memo?: string }>(true);

// A function of the user's may write anything, whatever the field's rules say.
const search = Mapper.fromJSON(m.Search, { text: 'a', page: '1' });
deepEqual(typeOf(Mapper.toJSON(search).page).is<unknown>(true), 1);

// Classes that look the same get the union of their types.
const feet = Mapper.create(m.Feet, { length: 3 });
typeOf(Mapper.toJSON(feet)).is<types.FeetJson | types.MetersJson>(true);

// What the file does not describe is typed as it is without the file.
class Admin extends m.User {
  @Attr(t.int) level = 1;
}
typeOf(Mapper.toJSON(Mapper.create(Admin, { login: 'Bo' }))).is<Loose>(true);
typeOf(Mapper.toJSON(user as object)).is<Loose>(true);
typeOf(Mapper.toJSON(user as unknown)).is<unknown>(true);
typeOf(Mapper.toJSON(user as any)).is<unknown>(true);
typeOf(Mapper.toJSON(new Date(), { type: Date })).is<unknown>(true);
typeOf(Mapper.toJSON(user, { type: t.partial(m.User) })).is<unknown>(true);

// So is a call whose options, or whose mapper's, may change the JSON.
const options: MapperOptions = {};
typeOf(Mapper.toJSON(user, options)).is<Loose>(true);
typeOf(Mapper.toJSON(user, { omitNull: true })).is<Loose>(true);
typeOf(Mapper.toJSON(user, { storage: true })).is<Loose>(true);
typeOf(Mapper.toJSON(order, { naming: 'PascalCase' })).is<Loose>(true);
typeOf(new Mapper({ naming: 'PascalCase' }).toJSON(order)).is<Loose>(true);
typeOf(new Mapper({ lossless: true }).toJSON(order)).is<Loose>(true);
typeOf(new Mapper(options).toJSON(order)).is<Loose>(true);
typeOf(new Mapper().toJSON(order)).is<types.OrderJson>(true);
typeOf(new Mapper({ unknownKeys: 'error' }).toJSON(order)).is<types.OrderJson>(true);
Mapper.patch(Mapper.create(m.Point, { x: '1' }, { coerce: true }), { x: '2' }, { coerce: true });
new Mapper({ storage: true }).patch(user, { id: 4 });
[new Mapper({ omitNull: true }), new Mapper({ groups: ['admin'] })] satisfies Mapper[];

// create

Mapper.create(m.User, { id: 1, login: 'a', role: 'admin', address: { city: 'Oslo' } });
Mapper.create(m.User, Mapper.toProps(user));
deepEqual(Mapper.create(m.User, { login: 'a', role: undefined }).role, 'member');
Mapper.create(m.Team, { members: [user, { login: 'b' }], lead: user, badges: new Map() });
Mapper.create(m.Order, { buyer: 'a@b.example', total: { cents: 1, currency: 'EUR' } });
Mapper.create(m.Outline, [outline, []]);
Mapper.create(m.Layer, { title: 'a', shape: { kind: 'circle', radius: 1 } });
Mapper.create(m.Stock, { shop: 'a', counts: { nails: 2 } });
const values = mini.create(m.Values, {
  big: 1n,
  bare: 1,
  price: new Decimal(1),
  pattern: /a/,
  links: new Set([new URL('https://example.com')]),
  blobs: new Map([[1, new Uint8Array()]]),
  since: { admin: '2022-08-20' },
  pair: [1, true],
  state: 'paid',
  tags: 'a,b',
  some: {},
});

// patch

typeOf(Mapper.patch(user, { login: 'b', last_seen: null, address: null })).is<m.User>(true);
Mapper.patch(user, { address: { city: 'Oslo' }, role: 'admin' });
Mapper.patch(order.ship(), { buyer: 'c@d.example', total: { cents: 6 }, outline });
Mapper.patch(order, { buyer: email, total: money });
Mapper.patch(values, { pattern: /b/, since: { admin: null } });
Mapper.patch(user, { login: 'c' } as unknown);
Mapper.patch(user, JSON.parse('{}'));
Mapper.patch(user, '{"login":"d"}');
Mapper.patch(user, Mapper.create(m.UserUpdate, { login: 'e' }));
Mapper.patch(user, Mapper.diff(user, user));

typeOf(Mapper.clone(money, { cents: 6 })).is<m.Money>(true);
mini.clone(order, { buyer: 'c@d.example' });
Mapper.clone(user);
Mapper.clone(user, { id: 2, role: undefined });
Mapper.clone(money, Mapper.toProps(money));
Mapper.clone(user, { id: '2' }, { coerce: true });
const renamed = <T extends m.User>(each: T) => Mapper.clone(each, { login: 'f' });
typeOf(renamed(user)).is<m.User>(true);
Mapper.patch<m.User>(user, { login: 'e' });
deepEqual(user.login, 'e');

// Generic code

const update = <T extends object>(each: T, body: unknown) => Mapper.patch(each, body);
const loginOf = <T extends m.User>(each: T): string => Mapper.toJSON(each).login;
const rename = <T extends m.User>(each: T) => Mapper.patch(each, { login: 'f' });
export const send = <T extends object>(each: T) => Mapper.toJSON(each);
export const sendAs = <S extends TypeLike>(type: S, each: unknown) => Mapper.toJSON(each, { type });
export const strict = new Mapper({ unknownKeys: 'error' });
deepEqual(loginOf(rename(update(user, {}))), 'f');

// The types by their names

const input: types.LayerInput = { meta: { title: 'a' }, kind: 'square', side: 2, home_city: 'b' };
Mapper.fromJSON(m.Layer, input);
Mapper.fromJSON(m.User, { user: 'by its alias' } satisfies types.UserInput);
Mapper.fromJSON(m.Tree, ['a', [['b']]] satisfies types.TreeInput);
export const areaOf = (shape: types.ShapeJson) => (shape.kind === 'square' ? shape.side ** 2 : 0);

export function mistakes(): unknown[] {
  return [
    // @ts-expect-error: a property's name, and not its key
    Mapper.toJSON(user).lastSeen,
    // @ts-expect-error: it is hidden
    Mapper.toJSON(user).password,
    // @ts-expect-error: it is in a group
    Mapper.toJSON(user).email.length,
    // @ts-expect-error: a misspelt option
    Mapper.toJSON(user, { gruops: [] }),
    // @ts-expect-error: the same for a mapper
    new Mapper({ naming: 'snake_case', gruops: [] }),

    // @ts-expect-error: login is required
    Mapper.create(m.User, {}),
    // @ts-expect-error: so the properties are too
    Mapper.create(m.User),
    // @ts-expect-error: a misspelt property
    Mapper.create(m.User, { login: 'a', rloe: 'admin' }),
    // @ts-expect-error: no such role
    mini.create(m.User, { login: 'a', role: 'owner' }),
    // @ts-expect-error: a transient field has its property's type
    Mapper.create(m.User, { login: 'a', visits: 'many' }),
    // @ts-expect-error: a getter
    Mapper.create(m.User, { login: 'a', initial: 'a' }),
    // @ts-expect-error: city is required
    Mapper.create(m.User, { login: 'a', address: {} }),
    // @ts-expect-error: the constructor takes a currency
    Mapper.create(m.Money, { cents: 1 }),
    // @ts-expect-error: a number is no login
    Mapper.clone(user, { login: 5 }),
    // @ts-expect-error: a method is no field
    mini.clone(order, { ship: 1 }),

    // @ts-expect-error: a misspelt key
    Mapper.patch(user, { logni: 'a' }),
    // @ts-expect-error: the same beside a good one
    mini.patch(user, { login: 'a', logni: 'a' }),
    // @ts-expect-error: the same within
    Mapper.patch(user, { address: { ctiy: 'a' } }),
    // @ts-expect-error: a property's name, and not its key
    Mapper.patch(user, { address: { zipCode: 'a' } }),
    // @ts-expect-error: a wrong type
    Mapper.patch(user, { login: 1 }),
    // @ts-expect-error: no input sets it
    Mapper.patch(user, { id: 1 }),
    // @ts-expect-error: it cannot be removed
    Mapper.patch(order, { total: null }),
    // @ts-expect-error: a list is no object
    Mapper.patch(order, { total: [] }),
    // @ts-expect-error: a transparent class's JSON has no key
    Mapper.patch(order, { buyer: { address: 'a' } }),
    // @ts-expect-error: no such rank
    Mapper.patch(order, { fees: { middle: 1 } }),
    // @ts-expect-error: options that change no key leave it checked
    new Mapper({ unknownKeys: 'error' }).patch(user, { logni: 'a' }, { groups: ['admin'] }),

    // @ts-expect-error: neither the name nor its alias
    {} satisfies types.UserInput,
    // @ts-expect-error: a stray key, in a list that has an alias
    { cuts: [{ circle: { radius: 1 }, stray: 1 }] } satisfies types.StencilInput,
    // @ts-expect-error: JSON must give the state
    { buyer: 'a', total: { cents: 1, currency: 'EUR' } } satisfies types.OrderInput,
    // @ts-expect-error: another member's key
    { kind: 'circle', side: 1 } satisfies types.ShapeJson,
    // @ts-expect-error: a part of a flattened class
    { meta: { title: 'a' }, kind: 'nothing', home_zip_code: '1' } satisfies types.LayerInput,
  ];
}
