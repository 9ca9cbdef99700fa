import { defineClass, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

const coerce = { coerce: true };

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

test('base64 may have line breaks, and no space', () => {
  expect([...mapper.fromJSON(Uint8Array, '++8A\r\nAQ==')]).toEqual([251, 239, 0, 1]);
  expect(errorOf(() => mapper.fromJSON(Uint8Array, '  8AAQ')).message).toContain(
    'it has a space, as a + becomes in a URL',
  );
});

// A class with only such fields is compiled to one function, which must test each of them.
test.each<[string, any]>([
  ['a day', t.day],
  ['a nullable day', t.nullable(t.day)],
  ['a decimal', t.decimal()],
  ['an open enum', t.enum(['a'], { open: true })],
  ['an enum with a fallback', t.enum(['a'], { fallback: 'b' })],
  ['a long enum', t.enum(Array.from({ length: 100 }, (_, index) => `m${index}`))],
  ['a file', File],
])('%s is checked as the only field of a class', (_, type) => {
  const Row = defineClass('Row', { only: type });
  expect(issuesOf(() => mapper.fromJSON(Row, {}))).toEqual(['missing at $.only']);
  expect(issuesOf(() => mapper.fromJSON(Row, { only: [] }))).toEqual(['type at $.only']);
  const row = Object.assign(new Row(), { only: [] });
  expect(issuesOf(() => mapper.toJSON(row))).toEqual(['type at $.only']);
});
