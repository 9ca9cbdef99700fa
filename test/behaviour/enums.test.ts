import { Attr, DefinitionError, Lazy, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

const roundTrip = (type, json, options = {}) =>
  mapper.toJSON(mapper.fromJSON(type, json, options), { type });

enum Level {
  Unknown,
  High = 5,
}

describe('enums that may grow', () => {
  const Status = t.enum(['paid', 'due'], { fallback: 'other' });
  const Open = t.enum(['paid', 'due'], { open: true });

  class Invoice {
    @Attr(Status) status!: 'paid' | 'due' | 'other';
    @Lazy @Attr([Open]) history!: string[];
    @Attr(t.enum(Level, { fallback: Level.Unknown })) level = Level.High;
  }
  const json = { status: 'void', history: ['due', 'void'], level: 9 };

  test('an unknown member becomes the fallback, or is kept', () => {
    expect(roundTrip(Invoice, json)).toEqual({ ...json, status: 'other', level: 0 });
    expect(roundTrip([t.enum(['a'], { fallback: null })], ['a', 'b', null])).toEqual([
      'a',
      null,
      null,
    ]);
  });

  test('a value of another kind is no member', () => {
    for (const type of [Status, Open]) {
      expect(issuesOf(() => mapper.fromJSON([type], [1, null, {}, 'x']))).toEqual([
        'type at $.0',
        'type at $.1',
        'type at $.2',
      ]);
    }
  });

  test('only an open enum writes an unknown member', () => {
    expect(issuesOf(() => mapper.toJSON('void', { type: Status }))).toEqual(['type at $']);
    expect(issuesOf(() => mapper.toJSON(1, { type: Open }))).toEqual(['type at $']);
  });

  test('a coercion finds a known member first', () => {
    const coerce = true;
    expect(mapper.fromJSON([Status], ['PAID', 'VOID'], { coerce })).toEqual(['paid', 'other']);
    expect(mapper.fromJSON([Open], ['PAID', 'VOID'], { coerce })).toEqual(['paid', 'VOID']);
    expect(mapper.fromJSON([t.enum(Level, { open: true })], ['5', '6'], { coerce })).toEqual([
      5, 6,
    ]);
  });

  test('lossless writes the member that came, until a patch changes it', () => {
    const invoice = mapper.fromJSON(Invoice, json, { lossless: true });
    expect(mapper.toJSON(invoice)).toEqual(json);
    expect(mapper.toJSON(mapper.patch(invoice, { level: 5 }))).toEqual({ ...json, level: 5 });
  });

  test('JSON Schema names the known members, and allows what is read', () => {
    const target = 'openapi-3.0';
    const known = { type: 'string', enum: ['paid', 'due', 'other'] };
    expect(mapper.toJSONSchema(Status, { target })).toEqual({ anyOf: [known, { type: 'string' }] });
    expect(mapper.toJSONSchema(Status, { target, io: 'output' })).toEqual(known);
  });
});

test.each<[any, string]>([
  [t.enum(['a'], { fallback: 'a', open: true }), 'both open and has a fallback'],
  [t.enum(['a'], { fallback: {} as never }), 'take strings, numbers, booleans or null'],
])('a type that cannot work is refused (%#)', (type, message) => {
  expect(() => mapper.fromJSON(type, {})).toThrow(DefinitionError);
  expect(() => mapper.fromJSON(type, {})).toThrow(message);
});
