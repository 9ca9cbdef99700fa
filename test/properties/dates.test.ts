import { Mapper, t } from 'embody';
import fc from 'fast-check';
import { expectEnough, seeded } from '../support/seeds';

const check = (property) => fc.assert(property, seeded(11, 5000));
const between = (min: string, max: string) =>
  fc.date({ min: new Date(min), max: new Date(max), noInvalidDate: true });

const date = fc.oneof(
  fc.date({ noInvalidDate: true }),
  between('-000002-01-01T00:00:00Z', '0101-01-01Z'),
  between('1899-01-01Z', '2401-01-01Z'),
  between('0000-01-01Z', '9999-12-31Z'),
  between('9998-01-01Z', '+010002-01-01T00:00:00Z'),
);

test('every date is written as toISOString writes it, and read back', () => {
  check(
    fc.property(date, (value) => {
      const text = value.toISOString();
      expect(Mapper.toJSON(value, { type: Date })).toBe(text);
      expect(Mapper.fromJSON(Date, text).getTime()).toBe(value.getTime());
    }),
  );
});

test('every day of a 400-year cycle is read and written', () => {
  const days = Array.from({ length: 146_098 }, (_, day) => new Date(day * 86_400_000));
  const texts = days.map((day) => day.toISOString());
  expect((Mapper.toJSON(days, { type: [Date] }) as string[]).join()).toBe(texts.join());
  expect(Mapper.fromJSON([Date], texts).map(Number).join()).toBe(days.map(Number).join());
});

test('text with one character changed is read only as the general code reads it', () => {
  const spelled = between('0000-01-01Z', '9999-12-31Z').chain((value) => {
    const text = value.toISOString();
    return fc.constantFrom(text, `${text.slice(0, 19)}Z`, text.slice(0, 10));
  });
  const character = fc.constantFrom(...'01239-:.,/ ZTa٣');
  const outcomes = { read: 0, refused: 0 };
  const timeOf = (text: string) => {
    const result = Mapper.tryFromJSON(t.date(), text);
    return result.ok ? result.value.getTime() : undefined;
  };
  check(
    fc.property(spelled, fc.nat(), character, (text, place, other) => {
      const at = place % text.length;
      const changed = text.slice(0, at) + other + text.slice(at + 1);
      // A year of six digits means the same, and never takes the quick way.
      const time = timeOf(changed);
      expect(time).toBe(timeOf(`+00${changed}`));
      outcomes[time === undefined ? 'refused' : 'read']++;
      if (time !== undefined && /^[\d-]{10}(T[\d:]{8}(\.\d{3})?Z)?$/.test(changed)) {
        expect(time).toBe(Date.parse(changed));
      }
    }),
  );
  expectEnough(Math.min(outcomes.read, outcomes.refused), 500);
});

test('a subclass of Date writes itself', () => {
  class Zoned extends Date {
    override toISOString = () => '1970-01-01T01:00:00.000+01:00';
  }
  expect(Mapper.toJSON(new Zoned(0), { type: Date })).toBe('1970-01-01T01:00:00.000+01:00');
});
