import { IsDefined, IsEmail } from 'class-validator';
import {
  Attr,
  Coerce,
  defineClass,
  DefinitionError,
  Delegate,
  IntersectionType,
  Lazy,
  Model,
  Obj,
  OmitType,
  PartialType,
  PickType,
  t,
  Transient,
} from 'embody';
import { issuesOf, mapper } from '../support/mapper';

class Entity {
  @Attr(t.int, { input: false }) id?: number;
}

@Model({ naming: 'snake_case', unknownKeys: 'error', description: 'A user' })
class User extends Entity {
  @Attr(String, { rules: [IsDefined(), IsEmail()] }) emailAddress!: string;
  @Attr(String, { output: false }) password!: string;
  @Attr([String]) tags: string[] = ['new'];
  @Attr(t.int, { default: 20 }) pageSize!: number;
  @Coerce(String, (text) => text.length) @Attr(t.int) accessor level = 1;
  @Lazy('makeSlug') @Attr(String) slug!: string;
  @Attr(String, { groups: ['admin'], optional: true }) note?: string;
  @Obj(() => User, { optional: true }) boss?: object;

  @Attr(String) get domain() {
    return this.emailAddress.split('@')[1];
  }

  makeSlug() {
    return this.emailAddress.split('@')[0];
  }
}

const json = { email_address: 'a@example.com', password: 'p' };
const written = {
  email_address: 'a@example.com',
  tags: ['new'],
  page_size: 20,
  level: 1,
  slug: 'a',
  domain: 'example.com',
};
const keysOf = (target) => mapper.describe(target).fields.map(({ key }) => key);

describe('OmitType', () => {
  class NewUser extends OmitType(User, ['id', 'boss']) {
    @Attr(Boolean) sendMail = true;
  }

  test('carries options, initializers, defaults, builders and getters', () => {
    const user = mapper.fromJSON(NewUser, json);
    expect(user).toBeInstanceOf(NewUser);
    expect(user).not.toBeInstanceOf(User);
    expect(user.password).toBe('p');
    expect(mapper.toJSON(user)).toEqual({ ...written, send_mail: true });
    expect(JSON.parse(JSON.stringify(user))).toEqual({ ...written, send_mail: true });
    expect(user.tags).not.toBe(new NewUser().tags);
  });

  test('carries rules, coercions and checked writes', () => {
    const read = () => mapper.fromJSON(NewUser, { ...json, email_address: 'a', id: 1 });
    expect(issuesOf(read)).toEqual(['constraint at $.email_address', 'unknown_key at $.id']);
    for (const user of [mapper.fromJSON(NewUser, json), new NewUser()]) {
      expect(Object.assign(user, { level: 'abc' }).level).toBe(3);
      expect(issuesOf(() => Object.assign(user, { level: 1.5 }))).toEqual(['type at $.level']);
    }
  });

  test('works with groups, lossless, patches and JSON Schema', () => {
    const options = { groups: ['admin'], lossless: true };
    const user = mapper.fromJSON(NewUser, { ...json, level: 'ab', note: 'n' }, options);
    mapper.patch(user, { page_size: 5 });
    expect(mapper.toJSON(user, options)).toEqual({
      email_address: 'a@example.com',
      level: 'ab',
      note: 'n',
      page_size: 5,
    });
    const schema = mapper.toJSONSchema(OmitType(User, ['boss']));
    expect(schema.required).toEqual(['email_address', 'password']);
    expect(schema.description).toBeUndefined();
  });
});

describe('PickType', () => {
  const Public = PickType(User, ['id', 'domain', 'password']);

  test('has only those fields, and leaves its source as it was', () => {
    expect(keysOf(Public)).toEqual(['id', 'password', 'domain']);
    expect(Object.keys(new Public())).toEqual([]);
    expect(mapper.toJSON(mapper.fromJSON(User, json))).toEqual(written);
  });

  test('writes an instance of its source by those fields, secrets aside', () => {
    const user = mapper.create(User, { id: 1, emailAddress: 'a@example.com', password: 'p' });
    expect(mapper.toJSON(user, { type: Public })).toEqual({ id: 1, domain: 'example.com' });
  });

  test('takes fields from a class whose constructor needs arguments', () => {
    @Model({ create: ({ text }: Word) => new Word(text) })
    class Word {
      @Attr(String) text: string;
      constructor(text: string) {
        this.text = text.trim();
      }
    }
    expect(mapper.fromJSON(PickType(Word, ['text']), { text: 'a' }).text).toBe('a');
  });
});

describe('PartialType', () => {
  class Update extends PartialType(OmitType(User, ['id'])) {}

  test('needs nothing, and fills nothing in', () => {
    const update = mapper.fromJSON(Update, {});
    for (const key of ['tags', 'pageSize', 'level', 'slug', 'domain']) {
      expect(update[key]).toBeUndefined();
    }
    expect(mapper.toJSON(update)).toEqual({});
    expect(mapper.toJSONSchema(Update).required).toBeUndefined();
  });

  test('checks what is given, and takes no null', () => {
    expect(mapper.toJSON(mapper.fromJSON(Update, { level: 'ab' }))).toEqual({ level: 2 });
    const read = (value) => () => mapper.fromJSON(Update, { email_address: value });
    expect(issuesOf(read('a'))).toEqual(['constraint at $.email_address']);
    expect(issuesOf(read(null))).toEqual(['type at $.email_address']);
  });
});

describe('after', () => {
  const calls: string[] = [];
  @Model({
    after(self: Range, fail) {
      calls.push('Range');
      if (self.from > self.to) fail('to', 'it ends before it starts');
    },
  })
  class Range {
    @Attr(t.int, { input: false }) id?: number;
    @Attr(t.int) from!: number;
    @Attr(t.int) to!: number;
    @Attr(String, { optional: true }) note?: string;
  }
  @Model({ after: (self: Stay) => calls.push(`Stay of ${self.guests.length}`) })
  class Stay extends Range {
    @Attr([String], { optional: true }) guests: string[] = [];
    @Attr(t.int, { optional: true, default: 1 }) rooms!: number;
  }
  function callsFor(target) {
    calls.length = 0;
    mapper.fromJSON(target, { from: 1, to: 2 });
    return calls;
  }

  test.each<[string, any]>([
    ['OmitType', OmitType(Range, ['id', 'note'])],
    ['PickType', PickType(Range, ['from', 'to'])],
    ['one of the other', PickType(OmitType(Stay, ['id']), ['from', 'to', 'guests', 'rooms'])],
  ])('runs where only fields that may be unset are left out: %s', (_, Derived) => {
    const range = mapper.fromJSON(Derived, { from: 1, to: 2 }) as any;
    for (const change of [
      () => mapper.fromJSON(Derived, { from: 3, to: 2 }),
      () => mapper.patch(range, { from: 3 }),
      () => mapper.clone(range, { from: 3 }),
    ])
      expect(issuesOf(change)).toEqual(['constraint at $.to']);
  });

  test('of the source’s ancestors runs first, and that of a subclass last', () => {
    @Model({ after: () => calls.push('own') })
    class Booking extends OmitType(Stay, ['note']) {}
    expect(callsFor(Booking)).toEqual(['Range', 'Stay of 0', 'own']);
  });

  test('that two sources share runs once', () => {
    expect(callsFor(IntersectionType(Range, OmitType(Stay, ['id'])))).toEqual([
      'Range',
      'Stay of 0',
    ]);
  });

  test.each(['to', 'guests', 'rooms'] as const)(
    'cannot run without %s, which is always set',
    (key) => {
      expect(callsFor(OmitType(Stay, [key]))).toEqual([]);
    },
  );
});

describe('IntersectionType', () => {
  @Model({
    coerce: true,
    naming: 'kebab-case',
    after(self: Span) {
      if (self.firstDay > self.lastDay) throw new Error('it ends before it starts');
    },
  })
  class Span {
    @Attr(t.int) firstDay!: number;
    @Attr(t.int) lastDay = 7;
  }
  class Page {
    @Attr(t.int) pageSize = 10;
  }
  const Query = IntersectionType(Span, Page);

  test('each field keeps the naming and coercions of its own class', () => {
    const query = mapper.fromJSON(Query, { 'first-day': '1' });
    expect(mapper.toJSON(query)).toEqual({ 'first-day': 1, 'last-day': 7, pageSize: 10 });
    expect(mapper.toJSON(query, { naming: 'snake_case' })).toHaveProperty('page_size');
    const read = () => mapper.fromJSON(Query, { 'first-day': 1, pageSize: '1' });
    expect(issuesOf(read)).toEqual(['type at $.pageSize']);
  });

  test('after runs where all the fields of its class are there', () => {
    const late = { 'first-day': 9 };
    expect(issuesOf(() => mapper.fromJSON(Query, late))).toEqual(['constraint at $']);
    expect(mapper.fromJSON(PartialType(Span), { ...late, 'last-day': 1 }).firstDay).toBe(9);
  });

  test('a later field counts, but cannot show what an earlier one hides', () => {
    class Login {
      @Attr(t.int) password!: number;
    }
    const Both = IntersectionType(PickType(User, ['password']), Login);
    const both = mapper.fromJSON(Both, { password: 1 });
    expect([both.password, mapper.toJSON(both)]).toEqual([1, {}]);
  });

  test('sources that disagree on the whole object are refused', () => {
    @Model({ unknownKeys: 'keep' })
    class Open extends Page {}
    expect(() => mapper.describe(IntersectionType(User, Open))).toThrow(
      'its sources differ in the option unknownKeys',
    );
  });
});

test.each(['instance', 'prototype'] as const)('managed fields work on the %s', (accessors) => {
  const changes: unknown[] = [];
  @Model({ accessors })
  class Note {
    @Attr(t.int, { readonly: true }) accessor id = 1;
    @Attr(String, { onChange: (_, text) => changes.push(text) }) accessor text = 'none';
    @Lazy @Attr(Date) accessor when!: Date;
    @Delegate({ size: 'length' }) @Attr([String]) lines = ['a'];
    @Transient seen = new Set();
    declare size: number;
  }
  class Copy extends OmitType(Note, []) {}
  const copy = mapper.fromJSON(Copy, { when: 'never' });
  expect([copy.id, copy.text, copy.size, copy.seen]).toEqual([1, 'none', 1, new Set()]);
  expect(issuesOf(() => copy.when)).toEqual(['type at $.when']);
  expect(() => (copy.id = 2)).toThrow('readonly');
  copy.text = 'some';
  expect(changes).toEqual(['some']);
  expect(mapper.fromJSON(Copy, { id: 5, when: '2024-01-01' }).id).toBe(5);
});

test('a source may come from defineClass, and may name the class that is derived from it', () => {
  const Tree = defineClass('Tree', { id: t.int, size: t.int, parent: () => TreeId });
  const TreeId: new () => { id: number } = PickType(Tree, ['id']);
  const tree = mapper.fromJSON(Tree, { id: 2, size: 1, parent: { id: 1, size: 9 } });
  expect(mapper.toJSON(tree)).toEqual({ id: 2, size: 1, parent: { id: 1 } });
});

test('two derived classes of one name keep their own JSON Schemas', () => {
  const Pair = defineClass('Pair', { a: PickType(User, ['tags']), b: PickType(User, ['level']) });
  const { $defs } = mapper.toJSONSchema(Pair) as any;
  expect(Object.values<any>($defs).map(({ properties }) => Object.keys(properties))).toEqual([
    ['tags'],
    ['level'],
  ]);
});

test('wrong arguments are refused at once', () => {
  expect(() => PartialType(undefined as never)).toThrow('Look for an import cycle');
  expect(() => OmitType(User, 'password' as never)).toThrow(DefinitionError);
});

test.each([{ unknownKeys: 'keep' }, { lossless: true }] as const)(
  'the keys of a flattened tagged union that is left out are dropped, under %j',
  (options) => {
    const shape = t.tagged('kind', { circle: defineClass('Circle', { r: t.int }) });
    const Logo = defineClass('Logo', { name: String, shape: { type: shape, flatten: true } });
    const json = { name: 'a', kind: 'circle', r: 1, other: 2 };
    const logo = mapper.fromJSON(OmitType(Logo, ['shape']), json, options);
    expect(mapper.toJSON(logo)).toEqual({ name: 'a', other: 2 });
  },
);
