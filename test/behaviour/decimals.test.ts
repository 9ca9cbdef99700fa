import { Decimal as PrismaDecimal } from '@prisma/client-runtime-utils';
import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { Attr, defineClass, DefinitionError, Lazy, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';
import { seeded } from '../support/seeds';

const LONG = '12345678901234567890.123456789012345678901';

describe('t.decimal', () => {
  class Line {
    @Attr(t.decimal(Decimal)) price!: Decimal;
    @Lazy @Attr([t.decimal()]) rates: string[] = [];
    @Attr(t.decimal(Decimal), { default: new Decimal('0.1') }) tax!: Decimal;
  }

  test('keeps every digit, in a class or as text', () => {
    const json = { price: LONG, rates: ['1.50', '-0.0', '1E+3'], tax: '0.1' };
    const line = mapper.fromJSON(Line, { ...json, tax: undefined });
    expect(line.price).toEqual(new Decimal(LONG));
    expect(line.rates).toEqual(json.rates);
    expect(mapper.toJSON(line)).toEqual(json);
  });

  test('a class is written with no exponent', () => {
    const type = [t.decimal(Decimal)];
    expect(mapper.toJSON(mapper.fromJSON(type, ['1e-8', '-1.25e22', '0e5']), { type })).toEqual([
      '0.00000001',
      '-12500000000000000000000',
      '0',
    ]);
  });

  test('reads a number, unless it may have been rounded', () => {
    expect(mapper.fromJSON([t.decimal()], [0.1, 1.5e-7, 2n ** 64n])).toEqual([
      '0.1',
      '0.00000015',
      '18446744073709551616',
    ]);
    expect(() => mapper.fromJSON(t.decimal(), 2 ** 64)).toThrow('it may have been rounded');
  });

  test.each(['', 'NaN', 'Infinity', '0x10', '1,5', '1.2.3', NaN, true, {}, new Decimal(NaN)])(
    'refuses %p',
    (value) => {
      for (const coerce of [false, true]) {
        const read = () => mapper.fromJSON([t.decimal(Decimal)], [value], { coerce });
        expect(issuesOf(read)).toEqual(['type at $.0']);
      }
    },
  );

  test('other spellings need a coercion', () => {
    const spellings = [' +007.50 ', '-.5', '5.'];
    expect(() => mapper.fromJSON([t.decimal()], spellings)).toThrow('add @Coerce');
    expect(mapper.fromJSON([t.decimal()], spellings, { coerce: true })).toEqual([
      '7.50',
      '-0.5',
      '5',
    ]);
  });

  test('a huge exponent is refused, in and out', () => {
    expect(issuesOf(() => mapper.fromJSON(Line, { price: '1e999999999' }))).toEqual([
      'limit at $.price',
    ]);
    const type = t.decimal(Decimal);
    expect(issuesOf(() => mapper.toJSON(new Decimal('1e999999999'), { type }))).toEqual([
      'type at $',
    ]);
  });

  test('toJSON gives a number only where that is exact', () => {
    const type = [t.decimal({ wire: 'number' })];
    const texts = ['1.50', '100', '1e-7', LONG, '1e400', '1e-400'];
    expect(mapper.toJSON(texts, { type })).toEqual([1.5, 100, 1e-7, LONG, '1e400', '1e-400']);
  });

  test('lossless keeps its spelling, and sees a change in the last digit', () => {
    const line = mapper.fromJSON(Line, { price: `${LONG}0`, tax: 2 }, { lossless: true });
    expect(mapper.toJSON(line)).toEqual({ price: `${LONG}0`, tax: 2 });
    mapper.patch(line, { price: `${LONG}1` });
    expect(mapper.toJSON(line)).toEqual({ price: `${LONG}1`, tax: 2 });
  });

  test('a class that refuses the text, or prints no decimal, gives an issue', () => {
    class Positive {
      constructor(readonly text: string) {
        if (text.startsWith('-')) throw new Error('it is negative');
      }
    }
    expect(errorOf(() => mapper.fromJSON([t.decimal(Positive)], ['-1', '1'])).message).toBe(
      '$[0]: it is negative\n$[1]: expected a finite Positive, got an instance of Positive; its toString() gives no decimal',
    );
  });

  test('JSON Schema has what is read and what is written', () => {
    const target = 'openapi-3.0';
    const text = { type: 'string', pattern: expect.any(String) };
    const type = t.decimal(Decimal, { wire: 'number' });
    expect(mapper.toJSONSchema(type, { target })).toEqual({ anyOf: [{ type: 'number' }, text] });
    expect(mapper.toJSONSchema(type, { target, io: 'output' })).toEqual({ type: 'number' });
    expect(mapper.toJSONSchema(t.decimal(), { target, io: 'output' })).toEqual(text);
  });
});

describe('a decimal that is a bare number in JSON text', () => {
  const Bare = t.decimal({ wire: 'number' });
  class Rate {
    @Attr(t.decimal(Decimal, { wire: 'number' })) exact!: Decimal;
    @Attr(Number) rough!: number;
    @Attr(t.unknown) any: unknown;
    @Lazy
    @Attr(t.map([t.union(t.day, Bare)]), { name: ['in', 'later'] })
    later!: Map<string, string[]>;
  }
  // A double cannot tell the last two apart.
  const later = `"in":{"later":{"a":[${LONG},1.50,1E+400,0.1,0.10000000000000000001]}}`;
  const text = `{"exact":${LONG},"rough":0.10000000000000000001,"any":[1.50],${later}}`;
  const written = `{"exact":${LONG},"rough":0.1,"any":[1.5],${later}}`;

  test.each<[string, () => Rate | Promise<Rate>]>([
    ['parse', () => mapper.parse(Rate, text)],
    ['fromJSON', () => mapper.fromJSON(Rate, Buffer.from(text))],
    ['tryFromJSON', () => (mapper.tryFromJSON(Rate, text) as any).value],
    ['fromJSONAsync', () => mapper.fromJSONAsync(Rate, text)],
    ['patch', () => mapper.patch(mapper.parse(Rate, text.replaceAll('1', '2')), text)],
  ])('keeps every digit through %s, and no other type notices', async (_, read) => {
    const rate = await read();
    mapper.parse(Rate, text.replaceAll('1.50', '1.5000'));
    expect([rate.exact.toFixed(), rate.rough, rate.any]).toEqual([LONG, 0.1, [1.5]]);
    expect(mapper.stringify(rate)).toBe(written);
  });

  test('keeps every digit through a stream', async () => {
    const rates: Rate[] = [];
    const source = `{"data":[${text},${text}]}`;
    for await (const rate of mapper.stream(Rate, source, { at: ['data'] })) rates.push(rate);
    expect(await new Response(mapper.stringifyStream(rates)).text()).toBe(
      `[${written},${written}]`,
    );
  });

  test('any spelling comes back as it was, alone or in a list', () => {
    const number = fc.stringMatching(/^-?(0|[1-9]\d{0,20})(\.\d{1,25})?([eE][+-]?\d{1,3})?$/);
    const echo = (type, json) => mapper.stringify(mapper.parse(type, json), { type });
    const property = fc.property(number, number, (a, b) => {
      // A double prints such a number with an exponent, which a decimal leaves out.
      fc.pre([a, b].every((each) => !each.includes('e') || String(Number(each)) !== each));
      expect([echo(Bare, a), echo([Bare], `[${a}, ${b}]`)]).toEqual([a, `[${a},${b}]`]);
    });
    fc.assert(property, seeded(3, 300));
  });

  test('a number that a coercion made has no digits of the text', () => {
    const type = t.coerce(Bare, Boolean, () => 2);
    expect(mapper.parse([type], '[1.50, true]')).toEqual(['1.50', '2']);
  });

  test('lossless writes what has changed bare, and the rest as it came', () => {
    const Sums = defineClass('Sums', { sums: [t.decimal(Decimal, { wire: 'number' })] });
    const sums = mapper.parse(Sums, `{"sums":[1.50,"2.50",${LONG}0]}`, { lossless: true });
    expect(mapper.stringify(sums)).toBe(`{"sums":[1.50,"2.50",${LONG}0]}`);
    sums.sums.unshift(new Decimal(`${LONG}1`));
    expect(mapper.stringify(sums)).toBe(`{"sums":[${LONG}1,1.50,"2.50",${LONG}0]}`);
  });
});

test.each<[any, string]>([
  [t.decimal(Decimal, { wire: 'text' as never }), 'no such wire'],
  [t.decimal('Decimal' as never), 't.decimal takes a class'],
])('a type that cannot work is refused (%#)', (type, message) => {
  expect(() => mapper.fromJSON(type, {})).toThrow(DefinitionError);
  expect(() => mapper.fromJSON(type, {})).toThrow(message);
});

describe('a bare decimal that a double would round', () => {
  const long = '999999999999.999999';

  test('reaches a coercion with every digit', () => {
    const From = defineClass('From', { old: t.decimal() });
    expect(
      mapper.parse(
        t.coerce(String, From, ({ old }) => `${old}!`),
        `{"old":${long}}`,
      ),
    ).toBe(`${long}!`);
    const Money = defineClass('Money', { amount: t.decimal() });
    const wrapped = t.coerce(Money, t.decimal(), (amount) => ({ amount }));
    expect(mapper.parse([wrapped], `[${long}]`)[0].amount).toBe(long);
  });

  test('keeps its digits when a function moves it, and lends them to no other number', () => {
    const Moved = defineClass('Moved', { amount: t.decimal(), other: t.decimal() });
    const type = t.coerce(Moved, Object, ({ old, other }) => ({ amount: old, other }));
    expect(mapper.parse(type, `{"old":${long},"other":1000000000000}`)).toEqual({
      amount: long,
      other: '1000000000000',
    });
  });

  test('is text in a plain value under lossless too', () => {
    const wire = t.decimal({ wire: 'number' });
    const Row = defineClass('Row', {
      a: wire,
      list: { type: [t.decimal()], lazy: true },
      n: Number,
    });
    const text = `{"a":${long},"list":[${long}],"n":${long}}`;
    const row = mapper.parse(Row, text, { lossless: true });
    expect(mapper.toJSON(row)).toEqual(mapper.toJSON(mapper.parse(Row, text)));
    expect([mapper.stringify(row), mapper.changes(row)]).toEqual([text, {}]);
  });
});

test('a Decimal of another copy of its library is taken', () => {
  const type = t.decimal(Decimal);
  const foreign = new PrismaDecimal('12.50');
  expect(foreign).not.toBeInstanceOf(Decimal);
  expect(mapper.fromJSON(type, foreign)).toStrictEqual(new Decimal('12.5'));
  expect(mapper.toJSON(foreign, { type })).toBe('12.5');
  expect(issuesOf(() => mapper.fromJSON(type, new PrismaDecimal(NaN)))).toEqual(['type at $']);
});
