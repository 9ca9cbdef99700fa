// Models as people write them, with rules, unions, defaults and long numbers.
// Alone: node test/bench/real-models.mjs [PATTERN]
import { fileURLToPath } from 'node:url';
import { Matches, Max, MaxLength, Min, MinLength } from 'class-validator';
import { Attr, Mapper, t } from 'embody';
import { z } from 'zod';
import { reportCases } from './cases.mjs';
import { listOf, overZod, rowClass, textOf } from './rows.mjs';

const PATTERN = /^[A-Z]{2}-\d+$/;

const card = (i) => ({ last4: String(1000 + i), year: 2030 + (i % 5) });
const bank = (i) => ({ iban: `DE${i}`, holder: `Holder ${i}` });
const cardClass = () => rowClass({ last4: String, year: t.int });
const bankClass = () => rowClass({ iban: String, holder: String });
const cardShape = { last4: z.string(), year: z.int() };
const bankShape = { iban: z.string(), holder: z.string() };

const longId = (i) => 1_234_567_890_123_456_789n + BigInt(i) * 4_194_304n;
const rest = (i) => `"name":"Item ${i}","count":${i % 50},"active":${i % 3 > 0}`;
const REST = { name: String, count: t.int, active: Boolean };

function overParse(fields, itemText) {
  const text = () => textOf(itemText);
  return {
    ours() {
      const type = t.array(rowClass({ ...fields, ...REST }));
      return [(input) => Mapper.parse(type, input), text()];
    },
    base: () => [(input) => JSON.parse(input), text()],
  };
}

const withLongId = (i) => `{"id":${longId(i)},${rest(i)}}`;

const CASES = {
  'Rules: two lengths, two bounds and a pattern, over compiled zod': {
    limit: 1.5,
    ...overZod(
      () =>
        rowClass({
          name: [Attr(String), MinLength(2), MaxLength(40)],
          age: [Attr(t.int), Min(0), Max(150)],
          code: [Attr(String), Matches(PATTERN)],
        }),
      () =>
        z.object({
          name: z.string().min(2).max(40),
          age: z.int().min(0).max(150),
          code: z.string().regex(PATTERN),
        }),
      (i) => ({ name: `Person ${i}`, age: i % 90, code: `AB-${i}` }),
    ),
  },
  '`t.tagged` of two classes, over compiled zod': {
    limit: 1.5,
    ...overZod(
      () => t.tagged('type', { card: cardClass(), bank: bankClass() }),
      () =>
        z.discriminatedUnion('type', [
          z.object({ type: z.literal('card'), ...cardShape }),
          z.object({ type: z.literal('bank'), ...bankShape }),
        ]),
      (i) => (i % 2 ? { type: 'card', ...card(i) } : { type: 'bank', ...bank(i) }),
    ),
  },
  '`t.union` of two classes with different keys, over compiled zod': {
    limit: 2,
    ...overZod(
      () => t.union(cardClass(), bankClass()),
      () => z.union([z.object(cardShape), z.object(bankShape)]),
      (i) => (i % 2 ? card(i) : bank(i)),
    ),
  },
  '`t.union(String, Card)`, over compiled zod': {
    limit: 2,
    ...overZod(
      () => rowClass({ id: t.int, card: t.union(String, cardClass()) }),
      () => z.object({ id: z.int(), card: z.union([z.string(), z.object(cardShape)]) }),
      (id) => ({ id, card: id % 2 ? card(id) : `card_${id}` }),
    ),
  },
  'Defaults: a number and an empty list, over compiled zod': {
    limit: 1.5,
    ...overZod(
      () =>
        rowClass({
          id: t.int,
          name: String,
          count: [Attr(t.int, { default: 1 })],
          tags: [Attr([String], { default: [] })],
        }),
      () =>
        z.object({
          id: z.int(),
          name: z.string(),
          count: z.int().default(1),
          tags: z.array(z.string()).default([]),
        }),
      (id) => ({ id, name: `Item ${id}` }),
    ),
  },
  '`t.refine`, over compiled zod': {
    limit: 1.5,
    ...overZod(
      () => rowClass({ id: t.int, port: t.refine(t.int, (port) => port < 65536) }),
      () => z.object({ id: z.int(), port: z.int().refine((port) => port < 65536) }),
      (id) => ({ id, port: 8000 + id }),
    ),
  },
  '`parse` with a 19-digit id in each object, over `JSON.parse`': {
    limit: 2.5,
    ...overParse({ id: BigInt }, withLongId),
  },
  '`parse` with long integers only under keys that no field takes, over `JSON.parse`': {
    limit: 2,
    ...overParse({}, withLongId),
  },
  '`parse` with a bare decimal in each object, over `JSON.parse`': {
    limit: 2.5,
    ...overParse({ price: t.decimal() }, (i) => `{"price":${(i / 4).toFixed(2)},${rest(i)}}`),
  },
  '`stringify` with a 19-digit id in each object, over `JSON.stringify`': {
    limit: 2,
    ours() {
      const type = t.array(rowClass({ id: t.bigint({ wire: 'number' }), ...REST }));
      return [(list) => Mapper.stringify(list, { type }), Mapper.parse(type, textOf(withLongId))];
    },
    base: () => [(list) => JSON.stringify(list), listOf((i) => JSON.parse(withLongId(i)))],
  },
};

export const jobOf = (name, side) => CASES[name][side]();

export const reportRealModels = (pattern) =>
  reportCases('Models as people write them', import.meta.url, CASES, pattern);

if (process.argv[1] === fileURLToPath(import.meta.url)) await reportRealModels(process.argv[2]);
