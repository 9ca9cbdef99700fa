import { Attr, defineClass, t } from 'embody';
import { deepFreeze, errorOf, issuesOf, mapper } from '../support/mapper';
import { WAYS } from '../support/ways-in';

// A value has the same outcome, whichever way it gets into a field.

class Leaf {
  @Attr(t.int) n!: number;
}
const leaf = (n: number) => Object.assign(new Leaf(), { n });

describe.each(Object.entries(WAYS))('through %s', (way, take) => {
  const refusal = (field, value) => errorOf(() => take(field, value));

  test('null is no optional value, except in a patch', () => {
    const run = () => take({ type: String, optional: true }, null);
    if (way === 'patch') expect(run()).toBeUndefined();
    else expect(issuesOf(run)).toEqual(['type at $.x']);
  });

  test('an impossible date is an issue', () => {
    for (const text of [
      '2023-02-30',
      '2023-02-29',
      '2023-13-01',
      '2023-00-10',
      '2023-01-00',
      '2023-01-01T24:00',
      '2023-01-01T00:60',
      '2023-01-01T00:00+24:00',
      '2023',
      '1',
      'nope',
    ]) {
      for (const coerce of [false, true])
        expect(refusal({ type: Date, coerce }, text).issues[0].code).toBe('type');
    }
  });

  test('an array is no object', () => {
    for (const value of [[], [{ n: 1 }]]) {
      expect(issuesOf(() => take({ type: Leaf, coerce: true }, value))).toEqual(['type at $.x']);
    }
  });

  test('maps of maps hold instances at every depth', () => {
    const type = t.map(t.map(t.set(Leaf)));
    const result = new Map([['a', new Map([['b', new Set([leaf(1)])]])]]);
    expect(take({ type }, { a: { b: [{ n: 1 }] } })).toStrictEqual(result);
    if (way !== 'parse')
      expect(take({ type }, new Map([['a', new Map([['b', new Set([{ n: 1 }])]])]]))).toStrictEqual(
        result,
      );
  });

  test('frozen tagged objects inflate twice alike, and an unknown tag lists the known ones', () => {
    const type = [t.tagged('kind', { a: Leaf, b: defineClass('B', {}) })];
    const input = deepFreeze([{ kind: 'a', n: 1 }]);
    expect([take({ type }, input), take({ type }, input)]).toStrictEqual([[leaf(1)], [leaf(1)]]);
    expect(refusal({ type }, [{ kind: 'c' }]).issues).toEqual([
      { path: ['x', 0, 'kind'], code: 'unknown_tag', message: 'expected one of "a", "b", got "c"' },
    ]);
  });

  test('two tags for one class stay with their instances', () => {
    const Key = defineClass('Key', { kind: String });
    const type = [t.tagged('kind', { up: Key, down: Key })];
    const input = [{ kind: 'down' }, { kind: 'up' }];
    expect(mapper.toJSON(take({ type }, input), { type })).toEqual(input);
  });

  test('keys that Object.prototype has are plain data', () => {
    const keys = ['constructor', 'toString', 'hasOwnProperty', '__proto__'];
    const data = Object.fromEntries(keys.map((key) => [key, { n: 1 }]));
    const fields = (options) =>
      Object.fromEntries(keys.map((key) => [key, { type: Leaf, optional: true, ...options }]));
    const types = [
      defineClass('Fields', fields({})),
      defineClass('Managed', fields({ lazy: true })),
      defineClass('Kept', {}, { unknownKeys: 'keep' }),
      t.record(Leaf),
      t.map(Leaf),
      t.unknown,
    ];
    for (const type of types) {
      for (const input of [data, {}]) {
        const value = take({ type }, input);
        expect(value).not.toHaveProperty('n');
        expect(mapper.stringify(value, { type })).toBe(JSON.stringify(input));
      }
    }
    expect({}).not.toHaveProperty('n');
  });

  test('a bad value under a renamed key has the JSON key in its path', () => {
    const Inner = defineClass('Inner', { picId: { type: t.int, name: 'picid' } });
    const key = way === 'create' ? 'picId' : 'picid';
    expect(refusal({ type: Inner }, { [key]: 'x' }).message).toBe(
      `$.x.${key}: expected an integer, got "x"`,
    );
  });

  test('a coercion that throws is an issue with path and cause', () => {
    const cause = new Error('no');
    const via = () => {
      throw cause;
    };
    expect(refusal({ type: [t.coerce(Leaf, String, via)] }, ['a']).issues).toEqual([
      { path: ['x', 0], code: 'coercion', message: 'no', cause },
    ]);
  });

  if (way === 'parse') return;

  test('a URL, Date or codec value is kept as it is', () => {
    const Pattern = t.codec(String, {
      is: (v) => v instanceof RegExp,
      inflate: (s) => new RegExp(s),
      deflate: (r) => r.source,
    });
    for (const [type, value] of [
      [URL, new URL('a:b')],
      [Date, new Date()],
      [Pattern, /a/],
    ]) {
      expect(take({ type }, value)).toBe(value);
    }
  });

  test('an object that contains itself is an issue, and one reached twice is not', () => {
    const Pair = defineClass('Pair', {
      a: { type: () => Pair, optional: true },
      b: { type: () => Pair, optional: true },
    });
    const loop: any = { a: {} };
    loop.a.b = loop.a.a = loop.a;
    for (const type of [Pair, t.unknown]) {
      expect(issuesOf(() => take({ type }, loop))).toEqual(['cycle at $.x.a.a']);
      const shared = {};
      expect(take({ type }, { a: shared, b: shared })).toEqual({ a: {}, b: {} });
    }
  });
});
