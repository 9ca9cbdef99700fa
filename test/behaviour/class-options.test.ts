import { Attr, defineClass, Lazy, Model, Obj, OmitType, PartialType, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

// The options that a class shares with a mapper. `whitelist` is in interop/nothing-ignored.

describe('omitNull', () => {
  const note = { type: String, nullable: true };
  const Child = defineClass('Child', { note });
  const fields = { id: t.int, note, child: Child };
  const Row = defineClass('Row', fields, { omitNull: true });
  const json = { id: 1, note: null, child: { note: null } };
  const written = { id: 1, child: { note: null } };

  test.each([{}, { lossless: true }, { unknownKeys: 'keep' as const }])(
    'drops the class’s own nulls, and not those of a class within it: %j',
    (options) => {
      const row = mapper.fromJSON(Row, json, options);
      expect(mapper.toJSON(row)).toStrictEqual(written);
      expect(JSON.parse(mapper.stringify([row]))).toEqual([written]);
      expect(JSON.parse(JSON.stringify(row))).toEqual(written);
    },
  );

  test('holds within a lossless owner', () => {
    const owner = mapper.fromJSON(
      defineClass('Owner', { row: Row }),
      { row: json },
      { lossless: true },
    );
    expect(mapper.toJSON(owner)).toStrictEqual({ row: written });
    expect(mapper.changes(owner)).toEqual({});
  });

  test('wins over the call’s, either way', () => {
    expect(mapper.toJSON(mapper.fromJSON(Row, json), { omitNull: false })).toStrictEqual(written);
    const full = mapper.fromJSON(defineClass('Full', fields, { omitNull: false }), json);
    expect(mapper.toJSON(full, { omitNull: true })).toStrictEqual({ ...json, child: {} });
  });

  test('passes to a subclass and to a derived class', () => {
    for (const type of [class extends Row {}, OmitType(Row, [])])
      expect(mapper.toJSON(mapper.fromJSON(type, json))).toStrictEqual(written);
  });

  test('such a field is not required of the output', () => {
    expect(mapper.toJSONSchema(Row, { io: 'output' }).required).toEqual(['id', 'child']);
  });

  test.each([{}, { immutable: true }])('no edit loses a null: %j', (options) => {
    const Note = defineClass('Note', { id: t.int, note }, { omitNull: true, ...options });
    const Page = defineClass('Page', { first: Note, all: [Note] });
    const pageWith = (text: string | null) => {
      const first = { id: 1, note: text };
      return mapper.fromJSON(Page, { first, all: [first] });
    };
    expect(mapper.clone(pageWith(null))).toEqual(pageWith(null));
    expect(mapper.patch(pageWith(null), { first: { id: 2 } }).first.note).toBeNull();
    const patch = mapper.diff(pageWith('a'), pageWith(null));
    expect(mapper.patch(pageWith('a'), patch)).toEqual(pageWith(null));
  });

  test('a DTO’s null still clears a field', () => {
    const row = mapper.fromJSON(Row, { ...json, note: 'a' });
    mapper.patch(row, mapper.fromJSON(PartialType(Row), { note: null }));
    expect(row.note).toBeNull();
  });
});

describe('exact', () => {
  @Model({ exact: true })
  class PublicUser {
    @Attr(String) name = 'n';
  }

  class User extends PublicUser {
    @Attr(String) phone = 'p';
  }

  class Post {
    @Obj(PublicUser) author: PublicUser = new User();
  }

  test('a subclass’s instance is written by the class, wherever that is declared', () => {
    expect(mapper.toJSON(new Post())).toEqual({ author: { name: 'n' } });
    expect(mapper.toJSON(new Post(), { exact: false })).toEqual({ author: { name: 'n' } });
    expect(mapper.toJSON([new User()], { type: [PublicUser] })).toEqual([{ name: 'n' }]);
    expect(mapper.toJSON(new User())).toEqual({ name: 'n', phone: 'p' });
  });

  test('a clone and a patch keep the subclass', () => {
    const post = mapper.patch(mapper.clone(new Post()), { author: { name: 'm' } });
    expect(post.author).toStrictEqual(Object.assign(new User(), { name: 'm' }));
  });

  test('holds for a transparent class', () => {
    const Id = defineClass('Id', { value: t.int }, { transparent: true, exact: true });
    class Code extends Id {}
    Attr(t.bigint())(Code.prototype, 'value');
    const code = Object.assign(new Code(), { value: 1n });
    expect(mapper.toJSON(code)).toBe('1');
    expect(issuesOf(() => mapper.toJSON(code, { type: Id }))).toEqual(['type at $']);
  });

  test('a class cannot undo the call’s', () => {
    const Open = defineClass('Open', { id: t.int }, { exact: false });
    class Wide extends Open {
      @Attr(String) secret = 's';
    }
    const wide = mapper.create(Wide, { id: 1 });
    expect(mapper.toJSON(wide, { type: Open, exact: true })).toEqual({ id: 1 });
  });
});

describe('force', () => {
  class Entry {
    @Lazy @Attr(t.int) count!: number;
  }

  @Model({ force: true })
  class Request extends Entry {
    @Obj(Entry, { optional: true }) previous?: Entry;
  }

  const bad = { count: 'x' };

  test('checks the class’s own lazy fields at once, whatever the call says', () => {
    for (const options of [{}, { force: false }])
      expect(issuesOf(() => mapper.fromJSON(Request, bad, options))).toEqual(['type at $.count']);
    expect(issuesOf(() => mapper.create(Request, bad))).toEqual(['type at $.count']);
    expect(mapper.fromJSON(Request, { count: 1, previous: bad }).count).toBe(1);
    expect(mapper.tryFromJSON(Entry, bad).ok).toBe(true);
  });

  test('a class cannot undo the call’s', () => {
    const Lax = defineClass('Lax', { count: { type: t.int, lazy: true } }, { force: false });
    expect(issuesOf(() => mapper.fromJSON(Lax, bad, { force: true }))).toEqual(['type at $.count']);
  });
});
