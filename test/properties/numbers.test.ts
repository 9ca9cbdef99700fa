import { Mapper, t } from 'embody';
import fc from 'fast-check';
import { seeded } from '../support/seeds';

// Long numbers cross JSON.parse and JSON.stringify as marked strings. No string may pass for one.

const token = fc.oneof(
  fc.bigInt({ min: -(10n ** 25n), max: 10n ** 25n }).map(String),
  fc.bigInt({ min: 2n ** 53n - 2n, max: 2n ** 53n + 2n }).map(String),
  fc.stringMatching(/^-?(0|[1-9]\d{0,18})\.\d{1,20}$/),
  fc.constantFrom('0', '-0', '1e3', '1.50E+2', '0.0000001', '12.50', '1234567890123456e0'),
);

const piece = fc.oneof(
  token,
  fc.constantFrom(':', ',', '[', ']', '}', ' ', '"', '\\', '\x7f', '#'),
);
const string = fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join(''));
const space = fc.constantFrom('', '', ' ', '\n  ');

/** The tokens of an array of numbers and strings, and its text. */
const document = fc
  .tuple(
    fc.array(
      fc.oneof(
        token,
        string.map((text) => JSON.stringify(text)),
      ),
    ),
    space,
    fc.boolean(),
  )
  .map(([tokens, gap, escapes]) => {
    const text = `[${gap}${tokens.join(`${gap},${gap}`)}${gap}]`;
    return { tokens, text: escapes ? text.replaceAll('\x7f', '\\u007F') : text };
  });

function valueOf(each: string) {
  const isLong = /^-?\d+$/.test(each) && !Number.isSafeInteger(Number(each));
  return isLong ? BigInt(each) : JSON.parse(each);
}

test('parse gives every integer exactly, and leaves strings alone', () => {
  fc.assert(
    fc.property(document, ({ tokens, text }) => {
      const values = tokens.map(valueOf);
      expect(Mapper.parse(t.unknown, text)).toEqual(values);
      const written = Mapper.stringify(values, { type: t.unknown });
      const spell = (value) => (typeof value === 'bigint' ? value : JSON.stringify(value));
      expect(written).toBe(`[${values.map(spell)}]`);
    }),
    seeded(22, 1000),
  );
});

test('a bare decimal keeps its digits, among any strings', () => {
  const type = t.tuple(t.unknown, t.record(t.decimal()));
  fc.assert(
    fc.property(document, string, token, ({ text }, key, digits) => {
      const [, prices] = Mapper.parse(type, `[${text},{${JSON.stringify(key)}:${digits}}]`);
      expect(prices[key]).toBe(digits);
    }),
    seeded(22, 1000),
  );
});

test.each([
  '[01234567890123456789]',
  '[-01234567890123456789]',
  '{"a":1,1234567890123456789:2}',
  '["a:1234567890123456789]',
  '[1234567890123456789.]',
  '[1.0.0]',
])('%s stays invalid', (text) => {
  for (const type of [t.unknown, [t.decimal()]]) {
    expect(() => Mapper.parse(type, text)).toThrow('invalid JSON');
  }
});
