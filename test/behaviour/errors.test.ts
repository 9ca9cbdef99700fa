import { defineClass, DefinitionError, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

const optional = (type) => ({ type, optional: true });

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

test('a class that an import cycle left undefined is called that', () => {
  const Owner = defineClass('Owner', { pets: [undefined] as any });
  expect(() => mapper.fromJSON(Owner, {})).toThrow(DefinitionError);
  expect(() => mapper.fromJSON(Owner, {})).toThrow(/import cycle.*\(\) =>/);
});
