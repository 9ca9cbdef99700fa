import { Mapper, t } from 'embody';
import fc from 'fast-check';
import { seeded } from '../support/seeds';

const check = (property) => fc.assert(property, seeded(22, 2000));
const coerce = { coerce: true };
const validate = (type, value) => Mapper.schema(type, coerce)['~standard'].validate(value) as any;

/** Text with one stretch replaced by a piece from `pieces`. */
const damaged = (text: fc.Arbitrary<string>, pieces: string[]) =>
  fc
    .tuple(text, fc.nat(), fc.nat(2), fc.constantFrom('', ...pieces))
    .map(([whole, at, length, piece]) => {
      const start = at % (whole.length + 1);
      return whole.slice(0, start) + piece + whole.slice(start + length);
    });

describe('dates', () => {
  const date = fc.date({ noInvalidDate: true });
  const modern = fc.date({
    min: new Date('1000-01-01Z'),
    max: new Date('9999-01-01Z'),
    noInvalidDate: true,
  });

  test('every instant survives each exact format', () => {
    check(
      fc.property(date, fc.constantFrom('iso', 'sql', 'unix-ms'), (value, format) => {
        const type = t.date({ format });
        expect(Mapper.parse(type, Mapper.stringify(value, { type }))).toEqual(value);
      }),
    );
  });

  test('the engine’s own spellings are read to the second', () => {
    check(
      fc.property(modern, (value) => {
        expect(validate(Date, value.toUTCString()).value.getTime()).toBe(
          Math.floor(value.getTime() / 1000) * 1000,
        );
      }),
    );
  });

  test('damaged text is refused, or is a real date of the day that it names', () => {
    const spelled = modern.chain((d) => fc.constantFrom(d.toISOString(), d.toUTCString()));
    check(
      fc.property(damaged(spelled, [...'0139 -:/T+Z,.(', 'Feb', '31']), (text) => {
        const { value, issues } = validate(Date, text);
        if (issues) return expect(issues).toMatchObject([{ code: 'type' }]);
        expect(value.getTime()).not.toBeNaN();
        if (/^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(text))
          expect(value.toISOString().slice(0, 16)).toBe(text.slice(0, 16));
      }),
    );
  });
});

test('numbers in text are refused, or are what Number reads', () => {
  const text = fc.oneof(fc.double().map(String), fc.bigInt().map(String), fc.integer().map(String));
  check(
    fc.property(
      damaged(text, [...'0e.-+ x,_']),
      fc.constantFrom<any>(Number, t.int, BigInt),
      (input, type) => {
        const { value, issues } = validate(type, input);
        if (issues) return expect(issues).toHaveLength(1);
        expect(input).toMatch(/^ *[-+\d.e]+ *$/);
        expect(Number(value) + 0).toBe(Number(input) + 0);
      },
    ),
  );
});

describe('JSON text', () => {
  const text = fc
    .tuple(fc.jsonValue({ stringUnit: 'binary' }), fc.constantFrom(0, 1))
    .map(([json, space]) => JSON.stringify(json, null, space));
  const rounded = (json) =>
    JSON.stringify(json, (_, value) => (typeof value === 'bigint' ? Number(value) : value));

  test('is read as JSON.parse reads it, on the ordinary path and the exact one', () => {
    check(
      fc.property(damaged(text, [...'{}[]",:\\\n 0e-', '//', '12345678901234567890']), (input) => {
        let expected;
        try {
          expected = JSON.parse(input);
        } catch {
          return expect(() => Mapper.parse(t.unknown, input)).toThrow(
            /^\$: invalid JSON at line \d+, column \d+/,
          );
        }
        expect(rounded(Mapper.parse(t.unknown, input))).toBe(JSON.stringify(expected));
        const [big, exact] = Mapper.parse(
          t.tuple(BigInt, t.unknown),
          `[9007199254740993,${input}]`,
          { lossless: true },
        );
        expect([big, rounded(exact)]).toEqual([9007199254740993n, JSON.stringify(expected)]);
      }),
    );
  });

  test('has its fault where the valid part ends', () => {
    check(
      fc.property(text, (valid) => {
        const lines = `[${valid}]`.split('\n');
        expect(() => Mapper.parse(t.unknown, `[${valid}]?`)).toThrow(
          `line ${lines.length}, column ${lines.at(-1)!.length + 1}:`,
        );
      }),
    );
  });
});
