import { Attr, Coerce, defineClass, Mapper, Model, Obj, t } from 'embody';
import { deepFreeze, errorOf, issuesOf, mapper } from '../support/mapper';

class Tag {
  @Attr(String) label!: string;
}
const tag = (label: string) => Object.assign(new Tag(), { label });

test('a list keeps its instances, and no coercion runs on a value that is already right', () => {
  const costly = jest.fn((label: string) => ({ label }));
  class Post {
    @Obj([t.coerce(Tag, String, costly)]) tags!: Tag[];
  }
  const input = { tags: [tag('a'), { label: 'b' }, 'c'] };
  const { tags } = mapper.fromJSON(Post, input);
  expect(tags).toStrictEqual([tag('a'), tag('b'), tag('c')]);
  expect(tags[0]).toBe(input.tags[0]);
  expect(tags).not.toBe(input.tags);
  expect(costly.mock.calls.map(([label]) => label)).toEqual(['c']);
});

test('coercions are tried from the top of the field down, then the class’s', () => {
  @Coerce(Boolean, () => ({ label: 'class boolean' }))
  @Coerce(String, () => ({ label: 'class string' }))
  class Chip extends Tag {}
  class Post {
    @Coerce(t.int, () => ({ label: 'int' }))
    @Coerce(Number, () => ({ label: 'number' }))
    @Coerce(String, () => ({ label: 'field string' }))
    @Obj(Chip)
    chip!: Chip;
  }
  const labels = [1, 1.5, 'a', true].map((chip) => mapper.fromJSON(Post, { chip }).chip.label);
  expect(labels).toEqual(['int', 'number', 'field string', 'class boolean']);
  expect(mapper.fromJSON([Chip], ['a'])[0].label).toBe('class string');
  expect(mapper.fromJSON(Chip, '{}').label).toBe('class string');
});

test('a declared coercion comes before the JSON form', () => {
  const type = t.coerce(Date, String, (text) => text.split('.').reverse().join('-'));
  expect(mapper.fromJSON(type, '20.08.2022')).toEqual(new Date('2022-08-20Z'));
});

test('coercions do not chain', () => {
  const inner = t.coerce(Tag, String, (label) => ({ label }));
  expect(issuesOf(() => mapper.fromJSON(t.coerce(inner, Number, String), 1))).toEqual([
    'type at $',
  ]);
});

test('standard coercions reach a coercion’s result only where they are on', () => {
  const ids = t.coerce([t.int], String, (text) => text.split(','));
  expect(mapper.fromJSON(ids, '1,2', { coerce: true })).toEqual([1, 2]);
  expect(issuesOf(() => mapper.fromJSON(ids, '1,2'))).toEqual(['type at $.0', 'type at $.1']);
});

test('a coercion gets the raw value and its context', () => {
  const via = jest.fn(() => ({ label: 'x' }));
  class Post {
    @Attr(t.int) id!: number;
    @Obj([t.coerce(Tag, [Number], via)], { name: 'labels', meta: { size: 3 } }) tags!: Tag[];
  }
  const raw = [1];
  const [post] = mapper.fromJSON([Post], [{ id: 1, labels: [{ label: 'a' }, raw] }], {
    context: 'mine',
  });
  const [value, context] = via.mock.calls[0] as any[];
  expect(value).toBe(raw);
  expect(context.parent).toBe(post);
  expect(context).toMatchObject({
    path: [0, 'labels', 1],
    context: 'mine',
    field: mapper.describe(Post).fields[1],
  });
});

test('a function runs first on every given value, and may make it absent', () => {
  class Form {
    @Coerce((value) => String(value).trim() || undefined) @Coerce @Attr(t.int) age = 7;
  }
  expect([' 12 ', ' ', undefined].map((age) => mapper.fromJSON(Form, { age }).age)).toEqual([
    12, 7, 7,
  ]);
});

test('a promise from a coercion is an issue, and its rejection is handled', () => {
  const type = t.coerce(Tag, String, () => Promise.reject(new Error('late')));
  expect(issuesOf(() => mapper.fromJSON(type, 'a'))).toEqual(['coercion at $']);
});

test('standard coercions reach a field’s elements but not the classes in it', () => {
  class Grid {
    @Coerce @Attr(t.record([t.int])) cells!: Record<string, number[]>;
    @Coerce @Obj(Tag, { optional: true }) tag?: Tag;
  }
  expect(mapper.fromJSON(Grid, { cells: { a: ['1'], b: '2' } }).cells).toEqual({ a: [1], b: [2] });
  expect(issuesOf(() => mapper.fromJSON(Grid, { cells: {}, tag: { label: 1 } }))).toEqual([
    'type at $.tag.label',
  ]);
});

test('a class’s coerce option beats the call’s', () => {
  @Model({ coerce: false })
  class Strict {
    @Attr(Number) size!: number;
  }
  const { message } = errorOf(() => mapper.fromJSON(Strict, { size: '1' }, { coerce: true }));
  expect(message).toBe('$.size: expected a number, got "1"; add @Coerce to convert it');
  expect(errorOf(() => mapper.fromJSON(Strict, { size: 'x' })).message).not.toContain('@Coerce');
});

test('defineClass takes every form of coerce', () => {
  const Row = defineClass('Row', {
    a: { type: t.int, coerce: true },
    b: { type: String, coerce: (text: string) => text.trim() },
    c: { type: t.int, coerce: [[String], (list: string[]) => list.length] },
    d: {
      type: t.int,
      coerce: [
        [t.literal('one'), () => 1],
        [String, () => 0],
      ],
    },
  });
  expect({ ...mapper.fromJSON(Row, { a: '1', b: ' b', c: ['x'], d: 'one' }) }).toEqual({
    a: 1,
    b: 'b',
    c: 1,
    d: 1,
  });
});

describe('no function runs twice for one value', () => {
  test.each([[{ tag: 'a', b: 1 }], [{ tag: 'a' }]])(
    'across the members of a union: %j',
    (input) => {
      const via = jest.fn((label: string) => ({ label }));
      const after = jest.fn();
      const Checked = defineClass('Checked', { label: String }, { after });
      const tag = t.coerce(Checked, String, via);
      const type = t.union(
        defineClass('A', { tag, a: t.int }),
        defineClass('B', { tag, b: t.int }),
      );
      expect(mapper.tryFromJSON(type, input, { coerce: true }).ok).toBe('b' in input);
      expect([via.mock.calls.length, after.mock.calls.length]).toEqual([1, 1]);
    },
  );

  test('between a refinement and a coercion that mends it', () => {
    const isLower = jest.fn((text: string) => text === text.toLowerCase());
    const type = t.coerce(t.refine(String, isLower, 'lower case'), String, (text) =>
      text.toLowerCase(),
    );
    expect(mapper.fromJSON([type], ['a', 'B'])).toEqual(['a', 'b']);
    expect(isLower.mock.calls.flat()).toEqual(['a', 'B', 'b']);
  });
});

describe('a coercion whose From has coercions of its own', () => {
  class V1 {
    @Attr(String) name!: string;
  }
  @Coerce(V1, ({ name }) => ({ names: name.split(' ') }))
  class V2 {
    @Attr([String]) names!: string[];
  }
  @Coerce(V2, ({ names }) => ({ first: names[0], last: names[1] }))
  class V3 {
    @Attr(String) first!: string;
    @Attr(String) last!: string;
  }

  test('gets what those made', () => {
    const documents = [{ name: 'A B' }, { names: ['A', 'B'] }, { first: 'A', last: 'B' }];
    expect(mapper.fromJSON([V3], deepFreeze(documents))).toEqual(
      Array(3).fill({ first: 'A', last: 'B' }),
    );
  });

  test('at any depth', () => {
    const From = defineClass('From', { all: [V2] });
    const type = t.coerce([String], From, ({ all }) => all.flatMap(({ names }) => names));
    expect(mapper.fromJSON(type, deepFreeze({ all: [{ name: 'A B' }, { names: ['C'] }] }))).toEqual(
      ['A', 'B', 'C'],
    );
  });
});

describe('a key that only a class’s @Coerce reads', () => {
  @Coerce(({ zip, ...rest }: any) => ({ postcode: zip, ...rest }))
  class Place {
    @Attr(String, { optional: true }) postcode?: string;
  }
  const Owner = defineClass('Owner', { place: Place });
  const Flat = defineClass('Flat', { place: { type: Place, flatten: true } });

  test('is an issue in a patch, and beside a flattened class', () => {
    const owner = mapper.fromJSON(Owner, { place: { zip: '1' } });
    const patch = { note: 1, zip: '2' };
    expect(issuesOf(() => mapper.patch(owner.place, patch))).toEqual(['unknown_key at $.zip']);
    expect(issuesOf(() => mapper.patch(owner, { place: patch }))).toEqual([
      'unknown_key at $.place.zip',
    ]);
    expect(issuesOf(() => mapper.fromJSON(Flat, patch))).toEqual(['unknown_key at $.zip']);
    expect(issuesOf(() => mapper.patch(mapper.fromJSON(Flat, {}), patch))).toEqual([
      'unknown_key at $.zip',
    ]);
    expect(owner.place.postcode).toBe('1');
  });

  test('and any other is still passed over', () => {
    const flat = mapper.fromJSON(Flat, { postcode: '1', note: 1 });
    expect(mapper.patch(flat.place, { postcode: '2', note: 1 }).postcode).toBe('2');
  });
});

describe('old data with a fault of its own', () => {
  const upgrading = (old: object, now: object) =>
    t.coerce(defineClass('Now', now as any), defineClass('Old', old as any), () => ({
      version: 2,
      year: 2000,
    }));
  const messageOf = (type, json) => errorOf(() => mapper.fromJSON(type, json)).message;
  const versioned = upgrading(
    { version: t.literal(1), at: Date },
    { version: t.literal(2), year: t.int },
  );

  test('has that fault in its issue', () => {
    expect(messageOf(versioned, { version: 1, at: 'never' })).toMatch(
      /expected 2, got 1; as an object \(Old\), \$\.at: expected .*"never"/,
    );
    expect(messageOf(upgrading({ at: Date }, { year: t.int }), { at: 'never' })).toContain('$.at');
  });

  test('is not suspected where the data is new', () => {
    expect(messageOf(versioned, { version: 2, year: 'x' })).not.toContain('Old');
    expect(messageOf(upgrading({ at: Date }, { year: t.int }), {})).not.toContain('Old');
  });

  test('is not quoted where the new class has a secret', () => {
    const pin = { type: t.int, secret: true, optional: true };
    const type = upgrading({ version: t.literal(1), code: t.int }, { version: t.literal(2), pin });
    expect(messageOf(type, { version: 1, code: 'hunter2' })).toMatch(
      /\$\.code: the value was refused$/,
    );
  });
});

class Circle {
  @Attr(Number) radius!: number;
}

test('a coercion may call the mapper, and a failed call leaves nothing behind', () => {
  class Outer {
    @Coerce(String, (text) => (Mapper.tryFromJSON(Circle, text).ok ? { radius: 1 } : { radius: 0 }))
    @Obj(Circle)
    circle!: Circle;
    @Attr(t.int) after!: number;
  }
  for (const [text, radius] of [
    ['{"radius":1}', 1],
    ['{}', 0],
    ['{"radius":1}', 1],
  ]) {
    expect(mapper.fromJSON(Outer, { circle: text, after: 1 }).circle.radius).toBe(radius);
    expect(issuesOf(() => mapper.fromJSON([Outer], [{ circle: text }]))).toEqual([
      'missing at $.0.after',
    ]);
  }
});
