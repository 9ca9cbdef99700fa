import { Attr, DefinitionError, defineClass, Mapper, Model, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

class Dot {
  @Attr(t.int) x!: number;
  @Attr(Boolean, { input: false }) pinned = false;
}
class Line {
  @Attr(t.int) length!: number;
}
class Nothing {}

const members = { dot: Dot, line: Line };
const roundTrip = (type, json, options = {}) =>
  mapper.toJSON(mapper.fromJSON(type, json, options), { type });
const ownerOf = (type, options = {}): any => defineClass('Owner', { shape: { type, ...options } });

/** A type, the JSON around a member's own, and the keys that lead to the member and to its tag. */
const STYLES: [string, any, (tag: string, own: object) => object, string, string][] = [
  [
    'beside the content',
    t.tagged('type', members, { content: 'data' }),
    (type, data) => ({ type, data }),
    '.data',
    '.type',
  ],
  ['as the one key', t.keyed(members), (tag, own) => ({ [tag]: own }), '.dot', '.star'],
  [
    'at a path',
    t.tagged(['meta', 'kind'], members),
    (kind, own) => ({ meta: { kind }, ...own }),
    '',
    '.meta.kind',
  ],
  [
    'on two levels',
    t.tagged('type', { shape: t.tagged('kind', members) }),
    (kind, own) => ({ type: 'shape', kind, ...own }),
    '',
    '.kind',
  ],
  [
    'within another’s content',
    t.keyed({ shape: t.tagged('kind', members) }),
    (kind, own) => ({ shape: { kind, ...own } }),
    '.shape',
    '.shape.kind',
  ],
];

describe.each(STYLES)('a tag %s', (_, type, around, toMember, toTag) => {
  const dot = around('dot', { x: 1, pinned: false });
  const line = around('line', { length: 2 });

  test('picks the class, and is written back in its place', () => {
    expect(mapper.fromJSON([type], [dot, line])).toEqual([expect.any(Dot), expect.any(Line)]);
    expect(JSON.stringify(roundTrip([type], [dot, line]))).toBe(JSON.stringify([dot, line]));
    expect(roundTrip(type, line, { unknownKeys: 'error' })).toEqual(line);
    expect(mapper.toJSON({ length: 2 }, { type })).toEqual(line);
  });

  test('gives each issue the path that the JSON has', () => {
    expect(issuesOf(() => mapper.fromJSON(type, around('dot', { x: 'a' })))).toEqual([
      `type at $${toMember}.x`,
    ]);
    expect(issuesOf(() => mapper.fromJSON(type, around('star', {})))).toEqual([
      `unknown_tag at $${toTag}`,
    ]);
    const wrong = Object.assign(new Dot(), { x: 'a' });
    expect(issuesOf(() => mapper.toJSON(wrong, { type }))).toEqual([`type at $${toMember}.x`]);
  });

  describe.each([
    ['in a field', {}, (json) => ({ shape: json })],
    ['under flatten', { flatten: true }, (json) => json],
  ])('%s', (_, options, held) => {
    const Owner = ownerOf(type, options);
    const read = (json, more = {}): any => mapper.fromJSON(Owner, held(json), more);

    test('is patched in place', () => {
      const owner = read(dot);
      const { shape } = owner;
      shape.pinned = true;
      mapper.patch(owner, held(around('dot', { x: 5 })));
      expect(owner.shape).toBe(shape);
      expect({ ...shape }).toEqual({ x: 5, pinned: true });
    });

    test('changes its class by a diff', () => {
      const patched = mapper.patch(read(dot), mapper.diff(read(dot), read(line)));
      expect(patched.shape).toBeInstanceOf(Line);
      expect(mapper.toJSON(patched)).toEqual(held(line));
    });

    test('has only the change in its changes', () => {
      const owner = read(around('line', { length: 2, extra: 1 }), { lossless: true });
      owner.shape.length = 3;
      expect(mapper.toJSON(owner)).toEqual(held(around('line', { length: 3, extra: 1 })));
      expect(JSON.stringify(mapper.changes(owner))).toMatch(/^[^,]*"length":3}+$/);
    });

    test('is read from a form', () => {
      const entries = (json, name): [string, string][] =>
        typeof json === 'object'
          ? Object.entries(json).flatMap(([key, item]) =>
              entries(item, name ? `${name}[${key}]` : key),
            )
          : [[name, String(json)]];
      const form = new URLSearchParams(entries(held(line), ''));
      expect(mapper.toJSON(mapper.fromForm(Owner, form))).toEqual(held(line));
    });

    test('is read in any letter case', () => {
      const shouted = JSON.stringify(held(line)).replace(/"\w+":/g, (key) => key.toUpperCase());
      const owner = mapper.parse(Owner, shouted, { ignoreCase: true, unknownKeys: 'error' });
      expect(mapper.toJSON(owner)).toEqual(held(line));
      const lossless: any = mapper.parse(Owner, shouted, { ignoreCase: true, lossless: true });
      lossless.shape.length = 3;
      expect(mapper.stringify(lossless)).toBe(shouted.replace('2', '3'));
    });
  });
});

describe('an envelope', () => {
  const Event = t.tagged(
    'type',
    { made: Dot, moved: Dot, none: Nothing },
    { content: 'data', fallback: Line },
  );
  const moved = { type: 'moved', data: { x: 1, pinned: false } };

  test.each([
    ['the second tag of a class', moved],
    ['a tag that is not listed', { type: 'new', data: { length: 1 } }],
    ['no content, for a class with no fields', { type: 'none' }],
    ['empty content for such a class', { type: 'none', data: {} }],
  ])('is written as it came, also by a copy: %s', (_, json) => {
    expect(roundTrip(Event, json)).toEqual(json);
    const owner: any = mapper.fromJSON(ownerOf(Event), { shape: json });
    if (json.type !== 'none') expect(mapper.toJSON(mapper.clone(owner))).toEqual({ shape: json });
  });

  test('is no part of the instance', () => {
    expect(mapper.toJSON(mapper.fromJSON(Event, moved, { lossless: true }))).toEqual(moved.data);
  });

  test('needs its content', () => {
    expect(issuesOf(() => mapper.fromJSON(Event, { type: 'made' }))).toEqual(['missing at $.data']);
    expect(issuesOf(() => mapper.fromJSON(Event, { type: 'made', data: null }))).toEqual([
      'type at $.data',
    ]);
  });

  test('has its other keys ignored, refused or kept', () => {
    const json = { id: 7, ...moved };
    expect(roundTrip(Event, json)).toEqual(moved);
    expect(issuesOf(() => mapper.fromJSON(Event, json, { unknownKeys: 'error' }))).toEqual([
      'unknown_key at $.id',
    ]);
    expect(roundTrip(Event, json, { unknownKeys: 'keep' })).toEqual(json);
    expect(JSON.stringify(roundTrip(Event, json, { lossless: true }))).toBe(JSON.stringify(json));
  });

  test('takes another tag of the same class from a patch, unless that is refused', () => {
    const owner: any = mapper.fromJSON(ownerOf(Event), { shape: moved });
    owner.shape.pinned = true;
    errorOf(() => mapper.patch(owner, { shape: { type: 'made', data: { x: 'a' } } }));
    expect(mapper.toJSON(owner)).toEqual({
      shape: { type: 'moved', data: { x: 1, pinned: true } },
    });
    mapper.patch(owner, { shape: { type: 'made' } });
    expect(mapper.toJSON(owner)).toEqual({ shape: { type: 'made', data: { x: 1, pinned: true } } });
  });

  test('leaves out a way back with its member', () => {
    const Node = defineClass('Node', {
      next: { type: t.keyed({ node: () => Node }), optional: true },
    });
    const node: any = new Node();
    node.next = node;
    expect(mapper.toJSON(node, { cycles: 'omit' })).toEqual({});
  });
});

test('t.keyed takes one key, and no more or fewer', () => {
  const issues = (json) => issuesOf(() => mapper.fromJSON(t.keyed(members), json));
  expect(issues({})).toEqual(['type at $']);
  expect(issues({ dot: { x: 1 }, line: { length: 1 } })).toEqual(['unknown_key at $.line']);
  expect(issues({ id: 1, dot: { x: 1 } })).toEqual(['unknown_key at $.id']);
});

describe('a tag at a path', () => {
  @Model({ unknownKeys: 'error' })
  class Meta {
    @Attr(t.int) version!: number;
  }
  const Note = defineClass('Note', { meta: Meta });
  const Other = defineClass('Other', { meta: Meta });
  const type = t.tagged(['meta', 'kind'], { note: Note }, { fallback: Other });

  test.each(['note', 'new'])('may lie in a field whose class does not declare it: %s', (kind) => {
    const json = { meta: { kind, version: 1 } };
    expect(roundTrip(type, json)).toEqual(json);
  });

  test('is still read from the joined key that was once written for it', () => {
    expect(mapper.fromJSON(type, { 'meta,kind': 'note', meta: { version: 1 } })).toBeInstanceOf(
      Note,
    );
  });
});

test('a patch gives an instance another tag of its class, whatever becomes of unknown keys', () => {
  for (const unknownKeys of ['ignore', 'error', 'keep'] as const) {
    const owner = mapper.fromJSON(ownerOf(t.tagged('type', { a: Line, b: Line })), {
      shape: { type: 'a', length: 1 },
    });
    mapper.patch(owner as object, { shape: { type: 'b' } }, { unknownKeys });
    expect(mapper.toJSON(owner)).toEqual({ shape: { type: 'b', length: 1 } });
  }
});

test('an optional flattened union is absent with none of its keys', () => {
  const Owner = ownerOf(t.tagged('kind', members), { flatten: true, optional: true });
  expect(mapper.fromJSON<any>(Owner, {}).shape).toBeUndefined();
  expect(issuesOf(() => mapper.fromJSON(Owner, { x: 1 }))).toEqual(['missing at $.kind']);
  const owner: any = mapper.fromJSON(Owner, { kind: 'line', length: 1 });
  expect(mapper.patch(owner, { kind: null, length: null }).shape).toBeUndefined();
});

test.each([
  [() => t.tagged([], members), {}, "the tag's key is a string, or a list"],
  [() => t.tagged('a', members, { content: 'a' }), {}, 'content is a key beside the tag'],
  [() => t.keyed({}), {}, 't.keyed needs members'],
  [() => t.keyed({ a: String as any }), {}, 't.keyed takes classes, not a string'],
  [() => t.keyed(members), { flatten: 'a_' }, 'the keys of a tagged union take no prefix'],
])('a mistake is refused: %#', (make, options, message) => {
  const prepare = () => Mapper.prepare(ownerOf(make(), options));
  expect(prepare).toThrow(DefinitionError);
  expect(prepare).toThrow(message);
});

test('an owner cannot have a key of its flattened union', () => {
  const Owner = defineClass('Owner', {
    x: t.int,
    shape: { type: t.tagged('kind', members), flatten: true },
  });
  expect(() => Mapper.prepare(Owner)).toThrow('it shares the JSON key "x"');
});
