import { IsEmail } from 'class-validator';
import { Attr, Coerce, defineClass, Model, PickType, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

@Model({ transparent: true, immutable: true, args: { address: String } })
class Email {
  readonly address: string;
  private constructor(address: string) {
    if (!address.includes('@')) throw new Error('an address has an @');
    this.address = address.toLowerCase();
  }
}

const over = (value, options = {}): any =>
  defineClass('Wrapper', { value }, { transparent: true, ...options });
const ownerOf = (v, options = {}): any => defineClass('Owner', { v }, options);
const read = (type, v, options = {}): any => mapper.fromJSON(ownerOf(type), { v }, options);
const Count = over(t.int);

test('its JSON is that of its one field, at the root too', () => {
  const email = mapper.fromJSON(Email, 'A@b.example');
  expect([email instanceof Email, email.address, Object.isFrozen(email)]).toEqual([
    true,
    'a@b.example',
    true,
  ]);
  expect([mapper.toJSON(email), JSON.stringify({ email })]).toEqual([
    'a@b.example',
    '{"email":"a@b.example"}',
  ]);
  expect(mapper.toJSON({ in: [email] }, { type: t.unknown })).toEqual({ in: ['a@b.example'] });
  expect(mapper.stringify(mapper.parse(Email, '"a@b"'))).toBe('"a@b"');
});

test('an issue has the path of the value, with no key of the class’s', () => {
  const Ruled = over(
    { type: String, rules: [IsEmail()] },
    { after: (_, fail) => fail('value', 'no') },
  );
  const Row = defineClass('Row', { emails: [Email], ruled: [Ruled], missing: Email });
  const json = { emails: [1, 'x', { address: 'a@b' }, null], ruled: ['x', 'a@b.example'] };
  expect(issuesOf(() => mapper.fromJSON(Row, json))).toEqual([
    'type at $.emails.0',
    'constraint at $.emails.1',
    'type at $.emails.2',
    'type at $.emails.3',
    'constraint at $.ruled.0',
    'constraint at $.ruled.1',
    'missing at $.missing',
  ]);
  expect(errorOf(() => read(Email, 1)).message).toContain('$.v: expected a string, got 1');
});

test.each([
  ['a list', [Email], ['a@b']],
  ['a set', t.set(Email), ['a@b']],
  ['a tuple', t.tuple(Count, Email), [0, 'a@b']],
  ['a record', t.record(Email), { k: 'a@b' }],
  ['the keys of a map', t.map(Count, Email), { 1: 'a@b' }],
  ['a union', [t.union(Count, Email, String, Boolean)], [1, 'a@b', 'text', false]],
  ['a nullable', [t.nullable(Email)], [null, 'a@b']],
  ['a lazy field', { type: Email, lazy: true }, 'a@b'],
  ['another of its kind', over(Email), 'a@b'],
  ['a class around a list', over([Email]), ['a@b']],
  ['a class around a class', over(defineClass('Inner', { value: Email })), { value: 'a@b' }],
  ['a class around null', over({ type: String, nullable: true }), null],
  ['a class around a date', over(Date), '2020-01-01T00:00:00.000Z'],
])('comes back from %s', (_, type, v) => {
  for (const options of [{}, { lossless: true }, { unknownKeys: 'error', ignoreCase: true }]) {
    const owner = read(type, v, options);
    const props = mapper.toProps(owner);
    const copies = [mapper.clone(owner), mapper.create(owner.constructor, props)];
    expect(mapper.toJSON([owner, ...copies])).toEqual([{ v }, { v }, { v }]);
    expect([copies[1].v, mapper.diff(owner, copies[0])]).toStrictEqual([owner.v, {}]);
  }
});

test('may hold itself', () => {
  const Tree = over(t.union(t.int, [() => Tree]));
  const tree: any = mapper.fromJSON(Tree, [1, [2, []]]);
  expect([tree.value[1].value[0] instanceof Tree, mapper.toJSON(tree)]).toEqual([
    true,
    [1, [2, []]],
  ]);
  expect(JSON.stringify(mapper.toJSONSchema(Tree))).toContain('$ref');
});

test('keeps the digits of a long number in text', () => {
  const Row = defineClass('Row', {
    id: over(t.bigint({ wire: 'number' })),
    sum: over(t.decimal({ wire: 'number' })),
  });
  const text = '{"id":12345678901234567890,"sum":0.12345678901234567890123}';
  for (const lossless of [false, true])
    expect(mapper.stringify(mapper.parse(Row, text, { lossless }))).toBe(text);
});

test('standard coercions reach into it, as they would reach its value', () => {
  class Row {
    @Coerce(Count) count: any;
  }
  expect(mapper.fromJSON(Row, { count: '5' }).count.value).toBe(5);
  expect(issuesOf(() => read(Count, '5'))).toEqual(['type at $.v']);
  expect(read(t.union(Count, String), '5', { coerce: true }).v).toBe('5');
  expect(issuesOf(() => read({ type: over(ownerOf(t.int)), coerce: true }, { v: '5' }))).toEqual([
    'type at $.v.v',
  ]);
});

test('takes a coercion of its class', () => {
  @Coerce(Number, (id) => `user-${id}`)
  @Model({ transparent: true })
  class Id {
    @Attr(String) text!: string;
  }
  expect(mapper.toJSON(mapper.fromJSON([Id], [1, 'x'], { coerce: true }))).toEqual(['user-1', 'x']);
  expect(read({ type: Id, coerce: true }, 2).v.text).toBe('user-2');
});

test('is one input in a form', () => {
  const optional = { type: Email, optional: true };
  const Row = defineClass('Row', {
    count: Count,
    on: over(Boolean),
    tags: over([String]),
    optional,
  });
  const row: any = mapper.fromForm(Row, new URLSearchParams('count=2&tags=a&optional='));
  expect(mapper.toJSON(row)).toEqual({ count: 2, on: false, tags: ['a'] });
  expect(String(mapper.toForm(row))).toBe('count=2&on=false&tags=a');
});

test('is patched and compared as its value', () => {
  const owner = read(Email, 'A@b', { lossless: true });
  const [old, copy] = [owner.v, mapper.clone(owner)];
  expect([mapper.toJSON(owner), mapper.changes(owner)]).toEqual([{ v: 'A@b' }, {}]);
  expect(issuesOf(() => mapper.patch(owner, { v: 'x' }))).toEqual(['constraint at $.v']);
  mapper.patch(owner, { v: 'C@d' });
  expect([old.address, mapper.changes(owner), mapper.diff(copy, owner)]).toEqual([
    'a@b',
    { v: 'c@d' },
    { v: 'c@d' },
  ]);
  expect(errorOf(() => mapper.patch(mapper.fromJSON<any>(Count, 1), {})).message).toContain(
    'clone',
  );
  expect(mapper.clone(old, { address: 'E@f' }).address).toBe('e@f');
});

test('around an object, it is merged into, and keeps what that hides', () => {
  const User = defineClass('User', { name: String, pw: { type: String, output: false } });
  const owner = read(over(User, { immutable: true }), { name: 'a', pw: 'p' }, { lossless: true });
  const old = owner.v;
  mapper.patch(owner, { v: { name: 'b' } });
  expect([{ ...owner.v.value }, old.value.name]).toEqual([{ name: 'b', pw: 'p' }, 'a']);
  expect([mapper.toJSON(owner), mapper.changes(owner)]).toEqual([
    { v: { name: 'b' } },
    { v: { name: 'b' } },
  ]);
});

test('create takes its value, or its one property', () => {
  const owners = ['a@b', { address: 'a@b' }].map((v): any => mapper.create(ownerOf(Email), { v }));
  expect(owners.map(({ v }) => v)).toStrictEqual(
    Array(2).fill(mapper.create(Email, { address: 'a@b' })),
  );
});

test('may be the id of a reference', () => {
  const User = defineClass('User', { id: Email });
  const Team = defineClass('Team', { lead: t.ref(User), users: [User] });
  const json = { lead: 'a@b', users: [{ id: 'a@b' }] };
  const team = mapper.fromJSON(Team, json);
  expect([team.lead === team.users[0], mapper.toJSON(team)]).toEqual([true, json]);
});

test('a secret in it is not quoted', () => {
  expect(errorOf(() => read(over({ type: t.int, secret: true }), 'hunter2')).message).not.toContain(
    'hunter2',
  );
});

test('only an instance is written', () => {
  expect(issuesOf(() => mapper.toJSON('a@b', { type: Email }))).toEqual(['type at $']);
  expect(issuesOf(() => mapper.toJSON(new Count()))).toEqual(['missing at $']);
});

test('its schema is its field’s, with the rules and the description', () => {
  const Ruled = over({ type: String, rules: [IsEmail()] }, { description: 'An address' });
  const schema = { type: 'string', format: 'email', description: 'An address' };
  for (const io of ['input', 'output'] as const)
    expect(mapper.toJSONSchema(ownerOf(Ruled), { io }).properties).toEqual({ v: schema });
  expect(mapper.toJSONSchema(Email, { target: 'openapi-3.0' })).toEqual({ type: 'string' });
});

test('a class that is derived from it is an ordinary one', () => {
  expect(mapper.toJSON(mapper.fromJSON(PickType(Email, ['address']), { address: 'x' }))).toEqual({
    address: 'x',
  });
});
