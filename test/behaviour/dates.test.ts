import { DefinitionError, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

const coerce = { coerce: true };

describe('t.day', () => {
  test('is a real day, and stays a string', () => {
    expect(mapper.fromJSON(t.record(t.day, t.day), { '2024-02-29': '0001-01-01' })).toEqual({
      '2024-02-29': '0001-01-01',
    });
    for (const day of ['2023-02-29', '2024-13-01', '2024-00-10', '2024-02-29\n', 20240229]) {
      expect(issuesOf(() => mapper.fromJSON([t.day], [day]))).toEqual(['type at $.0']);
      expect(issuesOf(() => mapper.toJSON([day], { type: [t.day] }))).toEqual(['type at $.0']);
    }
  });

  test('a coercion takes other spellings of a day, but no instant', () => {
    const read = (value) => mapper.fromJSON(t.day, value, { coerce: true });
    expect(['29 Feb 2024', ' 2024-02-29 '].map(read)).toEqual(['2024-02-29', '2024-02-29']);
    for (const instant of ['2024-02-29T00:00:00Z', '2024-02-29 02:00+02:00', new Date(0)]) {
      expect(() => read(instant)).toThrow('a day has no time');
    }
  });
});

test.each([
  ['iso', '1970-01-01T00:00:01Z', '1969-12-31T23:59:59Z'],
  ['iso-seconds', '1970-01-01T00:00:01Z', '1969-12-31T23:59:59Z'],
  ['sql', '1970-01-01 00:00:01', '1969-12-31 23:59:59'],
  ['unix', 1, -1],
  ['unix-ms', 1000, -1000],
] as const)('%s in whole seconds is rounded down', (format, ...written) => {
  const type = [t.date({ format, precision: 'seconds' })];
  const dates = [new Date(1999), new Date(-1)];
  expect(mapper.toJSON(dates, { type })).toEqual(written);
  expect(dates.map(Number)).toEqual([1999, -1]);
  expect(issuesOf(() => mapper.toJSON([new Date(NaN)], { type }))).toEqual(['type at $.0']);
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

test.each<[any, string]>([[t.date({ precision: 'minutes' as never }), 'no such precision']])(
  'a type that cannot work is refused (%#)',
  (type, message) => {
    expect(() => mapper.fromJSON(type, {})).toThrow(DefinitionError);
    expect(() => mapper.fromJSON(type, {})).toThrow(message);
  },
);

const instant = new Date(Date.UTC(2022, 7, 20, 16, 36));

test('the text formats of a date read each other’s spellings', () => {
  for (const format of ['iso', 'date', 'sql'] as const) {
    for (const text of [
      '2022-08-20 16:36:00',
      '2022-08-20T18:36+02:00',
      '2022-08-20t16:36:00.0004z',
    ]) {
      expect(mapper.fromJSON(t.date({ format }), text)).toEqual(instant);
    }
  }
  expect(mapper.fromJSON(Date, '0012-01-01').getUTCFullYear()).toBe(12);
  expect(mapper.toJSON(new Date(1500), { type: t.date({ format: 'sql' }) })).toBe(
    '1970-01-01 00:00:01.500',
  );
});
