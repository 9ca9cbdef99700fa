import { Attr, Coerce, defineClass, Lazy, Obj, t } from 'embody';
import { mapper } from '../support/mapper';

const lossless = { lossless: true };
const render = jest.fn((text: string) => ({ label: text }));
beforeEach(() => render.mockClear());

class Line {
  @Attr(String, { aliases: ['text'] }) label!: string;
}
class Order {
  @Attr(String) phone!: string;
  @Coerce @Attr(Number) price!: number;
  @Coerce @Attr([Number]) weights!: number[];
  @Attr(Date) placed!: Date;
  @Attr(t.int) size = 16;
  @Attr(String, { default: 'en' }) locale!: string;
  @Coerce @Attr(String, { optional: true }) note?: string;
  @Obj([Line]) lines!: Line[];
  @Coerce(String, render) @Obj(Line) title!: Line;
  @Lazy @Coerce(String, render) @Obj(Line) body!: Line;
  @Lazy(() => 'built') @Attr(String) summary!: string;
  @Attr(t.unknown) extra!: any;
  @Attr(String) get shout() {
    return this.body.label.toUpperCase();
  }
}
const text =
  '{"id":1234567890123456789,"placed":"2022-08-20 16:36","price":"1.50","phone":"1","note":null,' +
  '"weights":[1.0,"2.50",3e0],"lines":[{"x":0.10,"text":"a"},{"label":"b","y":-0}],' +
  '"title":"t","body":"b","extra":{"n":1.10,"list":[2.20]}}';
const read = () => mapper.parse(Order, text, lossless);

test('an untouched document comes back as it came, and lazy fields stay unread', () => {
  expect(mapper.stringify(read())).toBe(text);
  expect(render.mock.calls.map(([value]) => value)).toEqual(['t']);
  expect(mapper.toJSON(mapper.fromJSON(Order, JSON.parse(text), lossless))).toEqual(
    JSON.parse(text),
  );
});

test('reading, building and assigning an equal value change nothing', () => {
  const order = mapper.force(read());
  Object.assign(order, { price: 1.5, placed: new Date(order.placed), lines: [...order.lines] });
  expect(mapper.stringify(order)).toBe(text);
});

test.each<[string, (order: Order) => unknown, string, string]>([
  ['a field', (o) => (o.phone = '2'), '"phone":"1"', '"phone":"2"'],
  ['an aliased field', (o) => (o.lines[0].label = 'c'), '"text":"a"', '"text":"c"'],
  [
    'a Date in place',
    (o) => o.placed.setUTCFullYear(2023),
    '2022-08-20 16:36',
    '2023-08-20T16:36:00.000Z',
  ],
  ['a push', (o) => o.weights.push(4), '3e0]', '3e0,4]'],
  ['a removal', (o) => o.weights.shift(), '[1.0,', '['],
  ['a new order', (o) => o.weights.reverse(), '[1.0,"2.50",3e0]', '[3e0,"2.50",1.0]'],
  ['a removed instance', (o) => o.lines.shift(), '{"x":0.10,"text":"a"},', ''],
  [
    'a new instance',
    (o) => o.lines.push(mapper.create(Line, { label: 'n' })),
    '-0}]',
    '-0},{"label":"n"}]',
  ],
  ['a default', (o) => (o.size = 1), ']}}', ']},"size":1}'],
  ['a coerced instance', (o) => (o.title.label = 'u'), '"title":"t"', '"title":{"label":"u"}'],
  ['an unread lazy field', (o) => (o.body = 'c' as any), '"body":"b"', '"body":{"label":"c"}'],
  ['a read lazy field', (o) => (o.body.label = 'c'), '"body":"b"', '"body":{"label":"c"}'],
  ['an unknown value', (o) => o.extra.list.push(3), '[2.20]', '[2.20,3]'],
  ['a cleared field', (o) => mapper.clear(o, 'phone'), '"phone":"1",', ''],
  [
    'a patch',
    (o) => mapper.patch(o, { note: 'n', id: null }),
    '"id":1234567890123456789,"placed":"2022-08-20 16:36","price":"1.50","phone":"1","note":null',
    '"placed":"2022-08-20 16:36","price":"1.50","phone":"1","note":"n"',
  ],
])('after %s, only that differs', (_, edit, before, after) => {
  const order = read();
  edit(order);
  expect(text).toContain(before);
  expect(mapper.stringify(order)).toBe(text.replace(before, after));
});

test('the memory is shared with neither the input nor the output', () => {
  const input = { label: 'a', more: { list: [1] } };
  const line = mapper.fromJSON(Line, input, lossless);
  input.more.list.push(2);
  (mapper.toJSON(line) as any).more.list.push(3);
  expect(mapper.toJSON(line)).toEqual({ label: 'a', more: { list: [1] } });
});

test('input that is not JSON is written as JSON', () => {
  const Box = defineClass('Box', { lines: t.map(Line), when: [Date] });
  const Crate = defineClass('Crate', { box: Box });
  const box = { lines: new Map([['a', mapper.create(Line, { label: 'a' })]]), when: [new Date(0)] };
  expect(mapper.toJSON(mapper.fromJSON(Crate, { box }, lossless))).toStrictEqual({
    box: { lines: { a: { label: 'a' } }, when: ['1970-01-01T00:00:00.000Z'] },
  });
});

test('the naming that read an instance also writes it', () => {
  const Row = defineClass('Row', { rowId: t.int });
  const row = mapper.fromJSON(Row, { row_id: 1 }, { ...lossless, naming: 'snake_case' });
  row.rowId = 2;
  expect(mapper.toJSON(row)).toEqual({ row_id: 2 });
});

test('secrets and groups still hide, however deep and however lazy', () => {
  const Login = defineClass('Login', {
    password: { type: String, output: false, aliases: ['pw'] },
    email: { type: String, groups: ['self'], optional: true },
  });
  const Account = defineClass('Account', {
    a: Login,
    b: { type: [Login], lazy: true },
    c: t.partial(Login),
  });
  const login = { pw: 's', password: 's', email: 'e', x: 1 };
  const account = mapper.fromJSON(Account, { a: login, b: [login], c: login }, lossless);
  expect(mapper.toJSON(account)).toEqual({ a: { x: 1 }, b: [{ x: 1 }], c: {} });
  expect(mapper.toJSON(account.a, { groups: ['self'] })).toEqual({ x: 1 });
});

describe('a field that the read’s groups left out is not written back', () => {
  const admin = { groups: ['admin'] };
  const Staff = defineClass('Staff', {
    role: { type: String, groups: ['admin'], default: 'user' },
  });
  const root = { role: 'root' };

  test.each<[string, any, unknown, unknown]>([
    ['in an instance', Staff, root, {}],
    ['in a lazy field', { type: [Staff], lazy: true }, [root], [{}]],
    ['in a partial object', t.partial(Staff), root, {}],
    ['in a field that was not read', { type: Staff, input: false }, root, {}],
  ])('%s', (_, v, json, written) => {
    const owner = mapper.fromJSON(defineClass('Owner', { v }), { v: json }, lossless);
    expect(mapper.toJSON(owner, admin)).toEqual({ v: written });
    expect(mapper.changes(owner, admin)).toEqual({});
  });

  test('until the program sets it', () => {
    const staff = Object.assign(mapper.fromJSON(Staff, root, lossless), { role: 'editor' });
    expect([mapper.toJSON(staff, admin), mapper.changes(staff, admin)]).toEqual([
      { role: 'editor' },
      { role: 'editor' },
    ]);
  });
});

describe('a hidden field is neither written nor changed', () => {
  const User = defineClass('User', { name: String, pw: { type: String, output: false } });
  const user = { name: 'a', pw: 'p' };

  test.each([user, null])('in the copy under an alias, beside %j', (v) => {
    const Owner = defineClass('Owner', { v: { type: User, nullable: true, aliases: ['old'] } });
    const owner = mapper.fromJSON(Owner, { v, old: user }, lossless);
    expect(mapper.toJSON(owner)).toEqual({ v: v && { name: 'a' }, old: { name: 'a' } });
    expect(mapper.changes(owner)).toEqual({});
  });

  test('in an entry that a coercion has reshaped, when another is edited', () => {
    const unwrapped = t.coerce(User, defineClass('Sent', { sent: t.unknown }), ({ sent }) => sent);
    const Owner = defineClass('Owner', { users: t.record(unwrapped) });
    const owner = mapper.fromJSON(Owner, { users: { a: { sent: user }, b: user } }, lossless);
    owner.users.b.name = 'b';
    expect(mapper.changes(owner)).toEqual({ users: { b: { name: 'b' } } });
  });
});

describe('a field in an array, which has its default', () => {
  const lossless = { lossless: true };
  const second = { type: t.int, name: ['items', 1], optional: true } as const;

  test('is written where null would keep its place, if it takes null', () => {
    const first = { type: t.int, name: ['items', 0], nullable: true, default: 5 } as const;
    const row = mapper.fromJSON(defineClass('Row', { first, second }), {}, lossless);
    row.second = 6;
    expect([mapper.toJSON(row), mapper.changes(row)]).toEqual([
      { items: [5, 6] },
      { items: [5, 6] },
    ]);
  });

  test('has not changed because a call hides a part of it', () => {
    const Child = defineClass('Child', { note: { type: String, groups: ['admin'] } });
    const first = { type: Child, name: ['items', 0], default: { note: 'n' } } as const;
    const Row = defineClass('Row', { first, second });
    const row = mapper.fromJSON(Row, { items: [null, 1] }, { ...lossless, groups: ['admin'] });
    expect([mapper.toJSON(row), mapper.changes(row)]).toEqual([{ items: [null, 1] }, {}]);
  });
});
