// JSON that each release wrote, and schema files that it read. Add to these, and never change them.
import { defineClass, Mapper, t } from 'embody';
import { loadClasses } from 'embody/schema';

function expectWhole(type, text: string) {
  const value: any = Mapper.parse(type, text, { unknownKeys: 'error' });
  expect(Mapper.stringify(value, { type })).toBe(text);
  return value;
}

describe('format 1', () => {
  test('JSON', () => {
    const Dot = defineClass('Dot', { x: Number });
    const Line = defineClass('Line', { ends: t.tuple(Dot, Dot) });
    const fields = {
      bigId: BigInt,
      bareId: t.bigint({ wire: 'number' }),
      madeAt: Date,
      savedAt: t.date({ format: 'sql' }),
      seenAt: t.date({ format: 'unix' }),
      link: URL,
      bytes: Uint8Array,
      state: t.enum(['new', 'done']),
      note: { type: String, nullable: true },
      city: { type: String, name: ['address', 'city'] },
      tags: t.set(String),
      scores: t.map([t.int]),
      either: [t.union(t.int, Dot)],
      shapes: [t.tagged('kind', { dot: Dot, line: Line })],
      extra: t.unknown,
    };
    const stored = expectWhole(
      defineClass('Stored', fields, { naming: 'snake_case' }),
      '{"big_id":"9007199254740993","bare_id":9007199254740993,' +
        '"made_at":"2022-08-20T16:36:00.000Z","saved_at":"2022-08-20 16:36:00","seen_at":1661013360,' +
        '"link":"https://example.com/a?b=c","bytes":"b2s=","state":"new","note":null,' +
        '"address":{"city":"Oslo"},"tags":["a","b"],"scores":{"maths":[1,2]},"either":[1,{"x":2}],' +
        '"shapes":[{"kind":"dot","x":1.5},{"kind":"line","ends":[{"x":0},{"x":1}]}],' +
        '"extra":{"a":[null,true]}}',
    );
    expect([stored.savedAt, stored.seenAt]).toEqual([stored.madeAt, stored.madeAt]);
    expect([stored.bigId, stored.bareId]).toEqual([2n ** 53n + 1n, 2n ** 53n + 1n]);
    expect(stored.shapes[1]).toBeInstanceOf(Line);
  });

  test('a schema file', () => {
    const { Student, Teacher } = loadClasses(`
      student:
        tags: string[]
        advisor: teacher?
        enrolled: { type: date, name: enrolled_at, lazy: true }
      teacher:
        id: bigint
    `);
    const text = '{"tags":["a"],"advisor":{"id":"7"},"enrolled_at":"2022-08-20T00:00:00.000Z"}';
    expect(expectWhole(Student, text).advisor).toBeInstanceOf(Teacher);
  });
});

describe('format 2', () => {
  test('JSON', () => {
    const Place = defineClass('Place', { id: t.int, city: String });
    const Stored = defineClass('Stored', {
      price: t.decimal(),
      rate: t.decimal({ wire: 'number' }),
      due: t.day,
      stock: t.map(t.int, Number),
      places: [Place],
      nearest: t.ref(() => Place),
      home: { type: defineClass('Home', { zip: String }), flatten: 'home_' },
      others: { type: t.record(t.int), rest: true },
    });
    const stored = expectWhole(
      Stored,
      '{"price":"12.50","rate":0.12345678901234567890123,"due":"2024-02-29","stock":{"7":2.5},' +
        '"places":[{"id":1,"city":"Oslo"}],"nearest":1,"home_zip":"0150","tea":3}',
    );
    expect(stored.nearest).toBe(stored.places[0]);
    expect([stored.stock.get(7), stored.home.zip, stored.others]).toEqual([
      2.5,
      '0150',
      { tea: 3 },
    ]);
  });

  test('a schema file', () => {
    const { Invoice } = loadClasses(`
      invoice:
        total: decimal
        due: day
        payer: { type: payer, flatten: payer_ }
      payer:
        name: string
    `);
    const text = '{"total":"12.50","due":"2024-02-29","payer_name":"Shop"}';
    expect(expectWhole(Invoice, text).payer.name).toBe('Shop');
  });
});
