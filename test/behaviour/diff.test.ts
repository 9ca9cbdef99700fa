import { Attr, defineClass, Lazy, Obj, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

const optional = (type, options = {}) => ({ type, optional: true, ...options });
const lossless = { lossless: true };

class Member {
  @Attr(String) name!: string;
  @Attr(String, { optional: true, output: false }) hash?: string;
}

class Team {
  @Attr(String, { name: 'team_name', aliases: ['title'] }) name!: string;
  @Attr(Date, { optional: true }) founded?: Date;
  @Attr(String, { nullable: true }) motto: string | null = null;
  @Obj(Member, { optional: true }) lead?: Member;
  @Obj([Member]) members: Member[] = [];
  @Attr(t.record(t.unknown)) extra: Record<string, unknown> = {};
  @Attr(t.int, { optional: true, groups: ['admin'] }) budget?: number;
  @Lazy @Attr(t.int, { optional: true }) size?: number;
}

const json = {
  title: 't',
  founded: '2020-01-01',
  motto: 'm',
  lead: { name: 'a', hash: 'h' },
  members: [{ name: 'b' }],
  extra: { a: { b: 1, c: 2 } },
  budget: 1,
};

const EDITS: [string, (team: Team) => unknown, object][] = [
  ['nothing', () => {}, {}],
  [
    'a date changed in place',
    (x) => x.founded!.setUTCFullYear(2021),
    { founded: '2021-01-01T00:00:00.000Z' },
  ],
  ['a null, and a removal', (x) => ((x.motto = null), delete x.lead), { motto: null, lead: null }],
  ['a child’s field', (x) => (x.lead!.name = 'c'), { lead: { name: 'c' } }],
  ['an element', (x) => (x.members[0].name = 'c'), { members: [{ name: 'c' }] }],
  [
    'keys of a record',
    (x) => (x.extra = { a: { b: 1 }, d: {} }),
    { extra: { a: { c: null }, d: {} } },
  ],
  ['hidden fields', (x) => ((x.lead!.hash = x.members[0].hash = 'i'), (x.budget = 2)), {}],
];

describe.each(EDITS)('%s', (_, edit, patch) => {
  test('diff', () => {
    const [before, after] = [1, 2].map(() => mapper.fromJSON(Team, json));
    edit(after);
    expect(mapper.diff(before, after)).toStrictEqual(patch);
    expect(mapper.toJSON(mapper.patch(before, patch))).toEqual(mapper.toJSON(after));
  });

  test('changes', () => {
    const team = mapper.fromJSON(Team, json, lossless);
    edit(team);
    expect(mapper.changes(team)).toStrictEqual(patch);
  });
});

test('a diff goes by values, however they were spelled, and follows the call’s groups', () => {
  const admin = { groups: ['admin'], lossless: true };
  const before = mapper.fromJSON(Team, json, admin);
  const other = {
    ...json,
    title: undefined,
    team_name: 't',
    founded: '2020-01-01T01:00:00+01:00',
    budget: 2,
    x: 1,
  };
  expect(mapper.diff(before, mapper.fromJSON(Team, other, admin), admin)).toEqual({
    budget: 2,
    x: 1,
  });
});

test('changes go by the keys that were read, and leave a lazy field unread', () => {
  const team = mapper.fromJSON(Team, { ...json, size: 'bad' }, lossless);
  team.name = 'u';
  expect(mapper.changes(team, { omitNull: true })).toEqual({ title: 'u' });
  expect(() => mapper.changes(mapper.fromJSON(Team, json))).toThrow(
    'Read it with { lossless: true }',
  );
});

describe('what a merge patch cannot say is an issue', () => {
  const Base = defineClass('Base', { a: t.int });
  const More = defineClass('More', { a: t.int, b: t.int });
  const diff = (field, before, after) => {
    const Box = defineClass('Box', { x: field });
    return mapper.diff(mapper.fromJSON(Box, { x: before }), mapper.fromJSON(Box, { x: after }));
  };

  test('a null in a record, though not in a list', () => {
    const type = t.record(t.unknown);
    expect(errorOf(() => diff(type, {}, { a: { b: null } })).message).toBe(
      '$.x.a.b: a merge patch cannot set this to null, since null would remove the key',
    );
    expect(diff(type, {}, { a: [{ b: null }] })).toEqual({ x: { a: [{ b: null }] } });
  });

  test('the removal of a field that may also be null', () => {
    const field = optional(String, { nullable: true });
    expect(issuesOf(() => diff(field, 'a', undefined))).toEqual(['constraint at $.x']);
  });

  test('the removal of a field with a default, or of an array that holds a hidden field', () => {
    const Row = defineClass('Row', {
      size: { type: t.int, default: 1 },
      shown: { type: String, name: ['at', 0] },
      hidden: { type: String, name: ['at', 1], output: false },
    });
    const before = mapper.fromJSON(Row, { at: ['a', 'h'] });
    const after = mapper.clone(before, { shown: 'b' });
    mapper.clear(after, 'size');
    expect(issuesOf(() => mapper.diff(before, after))).toEqual([
      'constraint at $.at',
      'constraint at $.size',
    ]);
  });

  test('another class, unless its keys or a tag name it', () => {
    expect(diff(t.union(Base, More), { a: 1 }, { a: 1, b: 2 })).toEqual({ x: { b: 2 } });
    expect(
      issuesOf(() =>
        diff(t.union(Base, defineClass('Same', { c: optional(t.int) })), { c: 1 }, { a: 1 }),
      ),
    ).toEqual(['constraint at $.x']);
    expect(issuesOf(() => mapper.diff(new Base(), new More()))).toEqual(['constraint at $']);
    const tagged = t.tagged('kind', { base: Base, more: More });
    expect(diff(tagged, { kind: 'more', a: 1, b: 2 }, { kind: 'base', a: 1 })).toEqual({
      x: { kind: 'base', b: null },
    });
  });
});

test('changes hold what a patch did to keys that no field takes', () => {
  const member = mapper.fromJSON(Member, { name: 'a', x: 1, y: 1 }, lossless);
  const patch = { x: 2, y: null, z: 1 };
  expect(mapper.changes(mapper.clone(mapper.patch(member, patch)))).toEqual(patch);
});

test('under exact, a diff holds nothing of a subclass', () => {
  class Paid extends Member {
    @Attr(t.int) pay = 1;
  }
  const [before, after] = [1, 2].map((pay) =>
    mapper.create(Team, { name: 't', lead: mapper.create(Paid, { name: 'a', pay }) }),
  );
  expect([mapper.diff(before, after), mapper.diff(before, after, { exact: true })]).toEqual([
    { lead: { pay: 2 } },
    {},
  ]);
});

test('an optional flattened child with a nested name is removed', () => {
  const Child = defineClass('Child', { x: { type: t.int, name: ['o', 'x'] } });
  const Box = defineClass('Box', { child: optional(Child, { flatten: 'p_' }) });
  const box = mapper.fromJSON(Box, { p_o: { x: 1 } });
  const patch = mapper.diff(box, new Box());
  expect(patch).toEqual({ p_o: null });
  expect(mapper.patch(box, patch).child).toBeUndefined();
});

test('an optional flattened child is removed by an alias, unless the patch sets its other name', () => {
  const Child = defineClass('Child', { x: { type: t.int, aliases: ['old'] } });
  const Box = defineClass('Box', { child: optional(Child, { flatten: 'p_' }) });
  const patched = (patch) => mapper.patch(mapper.fromJSON(Box, { p_x: 1 }), patch).child;
  expect(patched({ p_old: null })).toBeUndefined();
  expect(patched({ p_old: null, p_x: 2 })).toEqual({ x: 2 });
});

describe('nothing is lost in silence', () => {
  const lossless = { lossless: true };
  const Row = defineClass('Row', {
    id: t.int,
    hash: { type: String, optional: true, output: false },
  });

  test('in a change to another member of a union, which has a null', () => {
    const B = defineClass('B', { y: { type: t.int, nullable: true, default: 5 }, b: String });
    const Owner = defineClass('Owner', { v: t.union(defineClass('A', { x: t.int }), B) });
    const [a, b] = [{ x: 1 }, { y: null, b: '' }].map((v) => mapper.fromJSON(Owner, { v }));
    expect(mapper.patch(a, mapper.diff(a, b))).toStrictEqual(b);
  });

  test('in a change to a subclass’s instance', () => {
    class Boss extends Member {
      @Attr(t.int) staff = 1;
    }
    const [before, after] = [1, 2].map(() => mapper.fromJSON(Team, { title: 't' }));
    after.lead = mapper.create(Boss, { name: 'a', hash: 'h' });
    after.members = [after.lead];
    expect(issuesOf(() => mapper.diff(before, after))).toEqual([
      'constraint at $.lead',
      'constraint at $.members.0',
    ]);
  });

  test('where a tuple or a map holds a hidden field, and nothing was edited', () => {
    const Owner = defineClass('Owner', { pair: t.tuple(Date, Row), byId: t.map(t.int, Row) });
    const row = { id: 1, hash: 'h' };
    const owner = mapper.fromJSON(
      Owner,
      { pair: ['2020-01-01', row], byId: { '07': row } },
      lossless,
    );
    expect(mapper.changes(owner)).toEqual({});
    expect(mapper.toJSON(owner)).toEqual({
      pair: ['2020-01-01', { id: 1 }],
      byId: { '07': { id: 1 } },
    });
  });

  test('where an array that is sent whole has rows with hidden fields', () => {
    const Owner = defineClass('Owner', { rows: [Row] });
    const owner = mapper.fromJSON(Owner, { rows: [{ id: 1, hash: 'h' }] }, lossless);
    owner.rows.push(mapper.create(Row, { id: 2 }));
    expect(issuesOf(() => mapper.changes(owner))).toEqual(['constraint at $.rows']);
    owner.rows.shift();
    expect(mapper.changes(owner)).toEqual({ rows: [{ id: 2 }] });
  });

  test('where a key is deleted from a default', () => {
    const Owner = defineClass('Owner', {
      limits: { type: t.record(t.int), default: { a: 1, b: 2 } },
    });
    const owner = mapper.fromJSON(Owner, {}, lossless);
    delete owner.limits.a;
    expect(mapper.changes(owner)).toEqual({ limits: { a: null, b: 2 } });
  });

  describe.each([
    ['limits', { limits: { a: 1, b: 1 } }],
    [['all', 'limits'], { all: { limits: { a: 1, b: 1 } } }],
  ])('where an object moves between an alias and the name %j', (name, named) => {
    const Plan = defineClass('Plan', { limits: { type: t.record(t.int), name, aliases: ['old'] } });
    const Inner = defineClass('Inner', { plan: { type: Plan, aliases: ['was'] } });
    const aliased = { old: { a: 1, b: 1 } };

    test.each([
      ['nested', Plan, {}, (json) => ({ part: json }), (part) => part],
      ['flattened', Plan, { flatten: true }, (json) => json, (part) => part],
      ['within another', Inner, {}, (json) => ({ part: { was: json } }), (part) => part.plan],
    ])('%s', (_, type, options, wrap, planIn) => {
      const Owner = defineClass('Owner', { part: { type, ...options } });
      for (const [from, to] of [
        [aliased, named],
        [named, aliased],
      ]) {
        const owner = mapper.fromJSON(Owner, wrap(from), lossless);
        owner.part = mapper.fromJSON(Owner, wrap(to), lossless).part;
        delete planIn(owner.part).limits.a;
        const patched = mapper.patch(mapper.fromJSON(Owner, wrap(from)), mapper.changes(owner));
        expect(planIn(patched.part).limits).toEqual({ b: 1 });
      }
    });
  });

  test('where a lossless instance was read by an alias', () => {
    const Named = defineClass('Named', { name: { type: String, aliases: ['title'] } });
    const Flat = defineClass('Flat', { part: { type: Named, flatten: true, optional: true } });
    const Tagged = defineClass('Tagged', { v: t.tagged('k', { a: Named, b: Row }) });
    const cases = [
      [Flat, { title: 'x' }, {}],
      [Tagged, { v: { k: 'a', title: 'x' } }, { v: { k: 'b', id: 1 } }],
    ] as const;
    for (const [type, before, after] of cases) {
      const [a, b] = [before, after].map((each) => mapper.fromJSON(type, each, lossless));
      expect(mapper.toJSON(mapper.patch(a, mapper.diff(a, b), lossless))).toEqual(after);
    }
  });
});

test('changes remove a flattened field whole, with the defaults that its source lacked', () => {
  const Card = defineClass('Card', { brand: { type: String, default: 'visa' } });
  const method = { type: t.tagged('kind', { card: Card }), flatten: true, optional: true };
  const Order = defineClass('Order', { id: t.int, method });
  const json = { id: 1, kind: 'card' };
  const order: any = mapper.fromJSON(Order, json, { lossless: true });
  order.method = undefined;
  const patch = mapper.changes(order);
  expect(patch).toEqual({ kind: null, brand: null });
  expect(mapper.toJSON(mapper.patch(mapper.fromJSON(Order, json), patch))).toEqual({ id: 1 });
});

test('null in an array of fields is a value for a transparent class that takes it', () => {
  const Note = defineClass('Note', { text: t.nullable(String) }, { transparent: true });
  const Row = defineClass('Row', { note: { type: Note, name: ['items', 0], optional: true } });
  const read = (json) => mapper.fromJSON(Row, json);
  expect(mapper.diff(read({ items: [null] }), read({}))).toEqual({ items: null });
  expect(mapper.patch(read({ items: ['a'] }), { items: [null] })).toEqual(read({ items: [null] }));
  expect(mapper.toJSON(mapper.patch(read({ items: [null] }), { items: null }))).toEqual({});
});
