import { defineClass, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

const Note = defineClass('Note', { text: String });
const clean = '{\n  "text": "é ß 日本 😀"\n}\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each<[string, any]>([
  ['text', clean],
  ['text with a byte-order mark', `\ufeff${clean}`],
  ['CRLF', clean.replaceAll('\n', '\r\n')],
  ['UTF-8', Buffer.from(clean)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${clean}`)],
  ['UTF-16LE with a mark', utf16(`\ufeff${clean}`)],
  ['UTF-16BE with a mark', utf16(`\ufeff${clean}`).swap16()],
  ['UTF-16LE with none', utf16(clean)],
  ['UTF-16BE with none', utf16(clean).swap16()],
  ['an ArrayBuffer', new TextEncoder().encode(clean).buffer],
  ['part of a buffer', Buffer.from(`xx${clean}xx`).subarray(2, -2)],
])('%s reads as the clean file', (_, input) => {
  expect(mapper.parse(Note, input).text).toBe('é ß 日本 😀');
  expect(mapper.fromJSON(Note, input).text).toBe('é ß 日本 😀');
});

test.each([
  ['not valid UTF-8', Buffer.from('{"text":"é"}', 'latin1')],
  ['not valid UTF-16LE', utf16('\ufeff{"text":"\ud800"}')],
  ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0])],
])('bytes that are %s are an issue', (words, bytes) => {
  expect(errorOf(() => mapper.parse(Note, bytes)).issues).toEqual([
    { path: [], code: 'syntax', message: expect.stringContaining(words) },
  ]);
});

test.each([
  ['{\n  // note\n  "a": 1\n}', 'line 2, column 3', 'no comments'],
  ['{"a": 1 /* note */}', 'line 1, column 9', 'no comments'],
  ['{\r\n  "a": 1,\r\n}', 'line 3, column 1', 'trailing comma'],
  ['[1, ]', 'line 1, column 5', 'trailing comma'],
  ["{'a': 1}", 'line 1, column 2', 'single quotes'],
  ['{"a": “b”}', 'line 1, column 7', 'curly'],
  ['', 'line 1, column 1', 'empty'],
  [' \n', 'line 2, column 1', 'empty'],
  ['<!DOCTYPE html><html>', 'line 1, column 1', 'HTML'],
  ['{"a": [1, {"b": "c', 'line 1, column 19', 'cut off'],
  ['{"a": tru', 'line 1, column 7', 'cut off'],
  ['{"a": 1}\n{"a": 2}\n', 'line 2, column 1', 'JSON Lines'],
  ['{a: 1}', 'line 1, column 2', 'keys need double quotes'],
  ['{"a": 1\n "b": 2}', 'line 2, column 2', 'comma may be missing'],
  ['{"a": NaN}', 'line 1, column 7', 'only words'],
  ['{"a": "C:\\dir"}', 'line 1, column 10', 'backslash'],
  ['{"a": "b\n"}', 'line 1, column 9', 'must be escaped'],
  [utf16('{}').toString(), 'line 1, column 2', 'UTF-16'],
])('%j is a syntax issue at %s: %s', (text, place, cause) => {
  const { issues } = errorOf(() => mapper.parse(Note, text));
  expect(issues).toEqual([
    { path: [], code: 'syntax', message: expect.stringContaining(`${place}:`) },
  ]);
  expect(issues[0].message).toContain(cause);
});

test('a syntax issue does not quote the text around it', () => {
  expect(errorOf(() => mapper.parse(Note, '{"password": hunter2}')).message).not.toContain(
    'hunter',
  );
});

test('fromJSON takes a string or bytes as a value where the type does, and parse never', () => {
  const bytes = new TextEncoder().encode('"AQ=="');
  expect([mapper.fromJSON(String, '"a"'), mapper.parse(String, '"a"')]).toEqual(['"a"', 'a']);
  expect([mapper.fromJSON(t.unknown, '1'), mapper.fromJSON(Number, '1')]).toEqual(['1', 1]);
  expect(mapper.fromJSON(Boolean, 'yes', { coerce: true })).toBe(true);
  expect(mapper.fromJSON(Uint8Array, bytes)).toBe(bytes);
  expect([...mapper.parse(Uint8Array, bytes)]).toEqual([1]);
});

describe('an integer past 2^53', () => {
  const big = '9007199254740993';

  test('is exact for a BigInt, an unknown value and a kept key, wherever it stands', () => {
    const Row = defineClass(
      'Row',
      { id: t.bigint({ wire: 'number' }), any: t.unknown },
      { unknownKeys: 'keep' },
    );
    for (let padding = 0; padding < 17; padding++) {
      const text = `{"id":-${big},"any":["${'x'.repeat(padding)}",1]}`;
      expect(mapper.fromJSON(Row, ' '.repeat(padding) + text).id).toBe(-BigInt(big));
    }
    const text = `{"id":${big},"any":[${big},"${big} \\" ${big}"],"__proto__":${big}}`;
    expect(mapper.stringify(mapper.parse(Row, text))).toBe(text);
    expect(mapper.parse(BigInt, big)).toBe(BigInt(big));
  });

  test('is an issue for t.int, and rounds for a Number as in JSON.parse', () => {
    expect(issuesOf(() => mapper.parse([t.int], `[${big}]`))).toEqual(['type at $.0']);
    expect(mapper.parse([Number], `[${big}]`)).toEqual(JSON.parse(`[${big}]`));
    expect(mapper.parse([String], `[${big}]`, { coerce: true })).toEqual([big]);
  });

  test('is refused once JSON.parse has rounded it', () => {
    expect(errorOf(() => mapper.fromJSON(BigInt, JSON.parse(big))).message).toContain(
      'Mapper.parse',
    );
  });

  test('stays a bigint in toJSON only where a number would round', () => {
    const type = [t.bigint({ wire: 'number' })];
    expect(mapper.toJSON([1n, BigInt(big)], { type })).toEqual([1, BigInt(big)]);
    expect(mapper.stringify([BigInt(big)], { type, space: 1 })).toBe(`[\n ${big}\n]`);
  });
});

test('maxBytes counts bytes', () => {
  expect(mapper.parse(String, '"éé"', { maxBytes: 6 })).toBe('éé');
  for (const input of ['"éé"', Buffer.from('"éé"')]) {
    expect(issuesOf(() => mapper.parse(String, input, { maxBytes: 5 }))).toEqual(['limit at $']);
  }
});
