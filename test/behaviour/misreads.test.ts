import { defineClass, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

const coerce = { coerce: true };
const optional = (type) => ({ type, optional: true });

describe('an object of indexes, as a query parser gives for a long list', () => {
  const Item = defineClass('Item', { n: optional(t.int) });
  const indexed = Object.fromEntries(
    Array.from({ length: 25 }, (_, n) => [24 - n, { n: `${24 - n}` }]),
  );

  test('is the list, in order', () => {
    const items = mapper.fromJSON([Item], indexed, coerce);
    expect(items.map(({ n }) => n)).toEqual([...Array(25).keys()]);
    expect(mapper.fromJSON(t.set(t.int), { 30: '2', 21: '1' }, coerce)).toEqual(new Set([1, 2]));
    expect(mapper.fromJSON(t.tuple(t.int, String), { 0: '1', 1: 2 }, coerce)).toEqual([1, '2']);
  });

  test('is one element where that takes such keys, and an issue with no coercion', () => {
    expect(mapper.fromJSON([t.record(String)], { 0: 'a' }, coerce)).toEqual([{ 0: 'a' }]);
    expect(issuesOf(() => mapper.fromJSON([Item], indexed))).toEqual(['type at $']);
  });
});

test('an integer that may have been rounded is not made a string', () => {
  const text = '[12345678901234567891]';
  expect(errorOf(() => mapper.fromJSON([String], JSON.parse(text), coerce)).message).toBe(
    '$[0]: expected a string, got 12345678901234567000; it may have been rounded, so give Mapper.parse the text',
  );
  expect(mapper.parse([String], text, coerce)).toEqual(['12345678901234567891']);
  expect(mapper.fromJSON([String], [2 ** 53 - 1, 0.5], coerce)).toEqual([
    '9007199254740991',
    '0.5',
  ]);
});

test.each([
  '2024-03-15T00:00:00+09:00',
  '2024-03-15T23:30:00-08:00',
  '2024-03-15T12:00:00Z',
  'Fri, 15 Mar 2024 01:00:00 +0900',
  'Fri, 15 Mar 2024 22:00:00 PST',
])('%s is the day as it was written', (text) => {
  const type = t.date({ format: 'date' });
  expect(mapper.toJSON(mapper.fromJSON(type, text, coerce), { type })).toBe('2024-03-15');
});

test('base64 may have line breaks, and no space', () => {
  expect([...mapper.fromJSON(Uint8Array, '++8A\r\nAQ==')]).toEqual([251, 239, 0, 1]);
  expect(errorOf(() => mapper.fromJSON(Uint8Array, '  8AAQ')).message).toContain(
    'it has a space, as a + becomes in a URL',
  );
});

describe('a member of a union that an earlier one would shadow', () => {
  const Org = defineClass('Org', { org: String });
  const Project = defineClass('Project', {
    org: String,
    project: { type: String, aliases: ['p'] },
  });
  const Task = defineClass('Task', { org: String, project: String, task: t.int });
  const Loose = defineClass('Loose', { note: optional(String) });
  const type = t.union(Org, Project, Task);

  test.each([
    [{ org: 'o' }, Org],
    [{ org: 'o', other: 1 }, Org],
    [{ org: 'o', project: 'p' }, Project],
    [{ org: 'o', p: 'p' }, Project],
    [{ org: 'o', project: 'p', task: 1 }, Task],
    [{ org: 'o', task: 1 }, Org],
  ])('wins when its own keys are there: %j', (json, Class) => {
    expect(mapper.fromJSON(type, json)).toBeInstanceOf(Class);
  });

  test('also within lists, records and classes, and for a patch', () => {
    const json = { org: 'o', project: 'p' };
    const holding = (d) => defineClass('Holder', { d });
    const read = (wrap, value): any => mapper.fromJSON(t.union(wrap(Org), wrap(Project)), value);
    const found = [
      read(t.array, [{ org: 'o', project: 'q' }, json])[1],
      read(t.record, { d: json }).d,
      read(holding, { d: json }).d,
    ];
    const patched = mapper.patch(mapper.fromJSON(holding(type), { d: { org: 'o' } }), { d: json });
    for (const each of [...found, patched.d]) expect(each).toBeInstanceOf(Project);
  });

  test('also where it adds only a nested name, or a rest', () => {
    const x = { type: t.int, name: ['a', 'x'] };
    const json = { a: { x: 1, y: 2 }, z: 3 };
    for (const more of [
      { type: t.int, name: ['a', 'y'] },
      { type: t.record(t.int), rest: true },
    ]) {
      const More = defineClass('More', { x, more });
      expect(mapper.fromJSON(t.union(defineClass('Less', { x }), More), json)).toBeInstanceOf(More);
    }
  });

  test('also behind a class with no required field, under coercion, and as a plain copy', () => {
    expect(mapper.fromJSON(t.union(Loose, Org), { org: 'o' })).toBeInstanceOf(Org);
    expect(mapper.fromJSON(type, { org: 1, project: 2 }, coerce)).toBeInstanceOf(Project);
    const copy = { org: 'o', project: 'p' };
    expect(mapper.toJSON(copy, { type })).toEqual(copy);
  });
});

test('process.env is a record', () => {
  expect(mapper.fromJSON(t.record(String), process.env)).toEqual({ ...process.env });
  expect(mapper.fromJSON(t.map(String), process.env).get('PATH')).toBe(process.env.PATH);
});

test('an object for a class with no fields is the data’s fault', () => {
  class Handle {}
  const Upload = defineClass('Upload', { handle: optional(Handle), list: optional([Handle]) });
  expect(mapper.fromJSON(Upload, { handle: new Handle() }).handle).toBeInstanceOf(Handle);
  const result = mapper.tryFromJSON(Upload, { handle: {}, list: [{}] });
  expect(!result.ok && result.error.issues.map(({ path }) => path)).toEqual([
    ['handle'],
    ['list', 0],
  ]);
});

describe('a cycle beside a bad field gives two issues', () => {
  const next = optional(() => Before);
  const Before = defineClass('Before', { n: t.int, next });
  const After = defineClass('After', { next: optional([() => After]), n: t.int });

  test('on the way in, whichever comes first', () => {
    const a: any = { n: 'x' };
    const b: any = { n: 'x' };
    a.next = a;
    b.next = [b];
    expect(issuesOf(() => mapper.fromJSON(Before, a))).toEqual(['type at $.n', 'cycle at $.next']);
    expect(issuesOf(() => mapper.fromJSON(After, b))).toEqual(['cycle at $.next.0', 'type at $.n']);
  });

  test('and on the way out, where an object met twice is none', () => {
    const shared = Object.assign(new Before(), { n: 1 });
    const looped: any = Object.assign(new Before(), { n: 'x' });
    looped.next = looped;
    expect(issuesOf(() => mapper.stringify([shared, shared, looped]))).toEqual([
      'type at $.2.n',
      'cycle at $.2.next',
    ]);
  });
});

test.each([
  ['postgres://app:hunter2@db host/x', 'postgres://app:***@db host/x'],
  ['https://app:hun@ter2@exa mple.com', 'https://app:***@exa mple.com'],
  ['//app:hunter2@db', '//app:***@db'],
  ['my_app:hunter2@db:5432', 'my_app:***@db:5432'],
  [`http://app:${'hunter2'.repeat(99)}@[`, 'http://app:***@['],
  ['http://exa mple.com/a', 'http://exa mple.com/a'],
])('the password in a malformed URL is hidden: %#', (text, shown) => {
  expect(errorOf(() => mapper.fromJSON([URL], [text])).message).toBe(
    `$[0]: expected an absolute URL, got "${shown}"`,
  );
});
