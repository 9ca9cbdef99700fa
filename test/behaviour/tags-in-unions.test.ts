import { defineClass, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

// A tagged union as a member of a plain one. Patches and diffs go by the member that the value belongs to.

const lossless = { lossless: true };

const classWith = (key: string) =>
  defineClass(key.toUpperCase(), {
    [key]: t.int,
    note: { type: String, optional: true, nullable: true },
    hash: { type: String, optional: true, output: false },
  });

/** For a class and a key to tag it with: the member, and its JSON around that of the class. */
const STYLES: Record<string, (type, tag: string) => [any, (json) => object]> = {
  'a class': (type) => [type, (json) => json],
  'a tag': (type, tag) => [t.tagged(tag, { x: type }), (json) => ({ [tag]: 'x', ...json })],
  'a tag at a path': (type, tag) => [
    t.tagged([tag, 'is'], { x: type }),
    (json) => ({ [tag]: { is: 'x' }, ...json }),
  ],
  'a tag beside the content': (type, tag) => [
    t.tagged(tag, { x: type }, { content: `${tag}Data` }),
    (json) => ({ [tag]: 'x', [`${tag}Data`]: json }),
  ],
  'a key': (type, tag) => [t.keyed({ [tag]: type }), (json) => ({ [tag]: json })],
};

const names = Object.keys(STYLES);

describe.each(names.flatMap((a) => names.map((b) => [a, b])))('%s, or else %s', (one, other) => {
  const [first, asFirst] = STYLES[one](classWith('a'), 'kind');
  const [second, asSecond] = STYLES[other](classWith('b'), 'sort');
  const Owner = defineClass('Owner', { value: t.union(first, second) });
  const read = (value, options = {}): any => mapper.fromJSON(Owner, { value }, options);
  const documents = [asFirst({ a: 1, hash: 'h' }), asSecond({ b: 1, hash: 'h' })];

  test('an edit reaches the instance, and its hidden field stays', () => {
    for (const json of documents) {
      const edited = read(json, lossless);
      expect(mapper.changes(edited)).toEqual({});
      edited.value.note = null;
      for (const patch of [mapper.changes(edited), mapper.diff(read(json), edited)]) {
        const owner = read(json);
        const { value } = owner;
        expect(mapper.patch(owner, patch).value).toBe(value);
        expect(value).toMatchObject({ note: null, hash: 'h' });
      }
    }
  });

  test('a diff gives the other member', () => {
    const pair = [asFirst({ a: 1 }), asSecond({ b: 1 })];
    for (const [from, to] of [pair, [...pair].reverse()]) {
      const patched = mapper.patch(read(from), mapper.diff(read(from), read(to)));
      expect(mapper.toJSON(patched)).toEqual({ value: to });
    }
  });
});

test('a patch with a tag turns a plain member into the tagged one', () => {
  const A = classWith('a');
  const Owner = defineClass('Owner', {
    value: t.union(t.tagged('kind', { x: A }), classWith('b')),
  });
  const owner = mapper.fromJSON(Owner, { value: { b: 1 } });
  expect(mapper.patch(owner, { value: { kind: 'x', a: 1 } }).value).toBeInstanceOf(A);
});

test('a patch that removes the object around a tag removes the tag', () => {
  const Owner = defineClass('Owner', { value: t.tagged(['meta', 'kind'], { x: classWith('a') }) });
  const owner = mapper.fromJSON(Owner, { value: { meta: { kind: 'x' }, a: 1 } });
  expect(issuesOf(() => mapper.patch(owner, { value: { meta: null } }))).toEqual([
    'missing at $.value.meta.kind',
  ]);
});

test('a diff removes the old member’s defaults, and changes only what the source had', () => {
  const A = defineClass('A', { a: t.int, size: { type: t.int, default: 1 } });
  const Owner = defineClass('Owner', { value: t.tagged('kind', { x: A, y: classWith('b') }) });
  const [before, edited] = [1, 2].map(() =>
    mapper.fromJSON(Owner, { value: { kind: 'x', a: 1 } }, lossless),
  );
  edited.value = mapper.fromJSON(Owner, { value: { kind: 'y', b: 1 } }).value;
  expect(mapper.changes(edited)).toEqual({ value: { kind: 'y', b: 1, a: null } });
  expect(mapper.diff(before, edited)).toEqual({ value: { kind: 'y', b: 1, a: null, size: null } });
});
