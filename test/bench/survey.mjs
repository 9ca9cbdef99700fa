// Every type and option of the manual, in and out, over the nearest compiled zod or else hand-written code.
// Alone: node test/bench/survey.mjs [PATTERN]
import { fileURLToPath } from 'node:url';
import { Expose, Transform, Type } from 'class-transformer';
import * as rules from 'class-validator';
import { Decimal } from 'decimal.js';
import { Attr, Mapper, t } from 'embody';
import { z } from 'zod';
import { reportCases } from './cases.mjs';
import { inflating, listOf, overWriter, overZod, rowClass } from './rows.mjs';

const CASES = {};
const limit = 3;
const same = (value) => value;

/** `read` is a zod schema for each row, or a function that reads one. */
function addRows(name, { type, json, read, write, options }) {
  const byHand = () => [(list) => list.map(read), listOf(json)];
  if (typeof read === 'function') {
    const ours = () => inflating(type(), json, options);
    CASES[`${name} in, over hand-written code`] = { limit, ours, base: byHand };
  } else if (read) {
    CASES[`${name} in, over compiled zod`] = { limit, ...overZod(type, () => read, json, options) };
  }
  if (write) {
    CASES[`${name} out, over hand-written code`] = {
      limit,
      ...overWriter(type, write, json, options),
    };
  }
}

/** Rows with an id, a name and a field `v`, which `field` gives a type or decorators. */
function addField(name, field, valueOf, read, write, { model, options } = {}) {
  addRows(name, {
    type: () => rowClass({ id: t.int, name: String, v: field() }, model),
    json: (id) => ({ id, name: `Row ${id}`, v: valueOf(id) }),
    read:
      typeof read === 'function'
        ? (row) => ({ id: row.id, name: row.name, v: read(row.v) })
        : read && z.object({ id: z.int(), name: z.string(), v: read }),
    write: write && ((row) => ({ id: row.id, name: row.name, v: write(row.v) })),
    options,
  });
}

const converted = (schema, convert) => schema.transform(convert);
const instant = (i) => new Date(1.6e12 + i * 7_654_321_000).toISOString();
const point = (i) => ({ x: i, y: i + 1 });
const pointClass = () => rowClass({ x: t.int, y: t.int });
const zPoint = z.object({ x: z.int(), y: z.int() });
const writePoint = ({ x, y }) => ({ x, y });
const scores = (i) => ({ maths: i, art: 2 });
const WORDS = Array.from({ length: 20 }, (_, i) => `word${i}`);
const price = (i) => (i / 4).toFixed(2);
const zPrice = z.string().regex(/^-?\d+(\.\d+)?$/);

// prettier-ignore
{
  addField('`BigInt`', () => BigInt, (i) => `${i + 1}00000000000000000`, converted(z.string().regex(/^-?\d+$/), BigInt), String);
  addField('`t.decimal()`', () => t.decimal(), price, zPrice, same);
  addField('`t.decimal(Decimal)`', () => t.decimal(Decimal), price, converted(zPrice, (text) => new Decimal(text)), String);
  addField('`Date`', () => Date, instant, converted(z.iso.datetime(), (text) => new Date(text)), (date) => date.toISOString());
  addField('`Date` with an offset', () => Date, (i) => instant(i).replace('.000Z', '+02:00'), converted(z.iso.datetime({ offset: true }), (text) => new Date(text)));
  addField("`t.date({ format: 'unix' })`", () => t.date({ format: 'unix' }), (i) => 1.6e9 + i, converted(z.number(), (n) => new Date(n * 1000)), (date) => date.getTime() / 1000);
  addField("`t.date({ format: 'sql' })`", () => t.date({ format: 'sql' }), (i) => instant(i).slice(0, 19).replace('T', ' '), (text) => new Date(`${text}Z`), (date) => date.toISOString().slice(0, 19).replace('T', ' '));
  addField('`t.day`', () => t.day, (i) => instant(i).slice(0, 10), z.iso.date(), same);
  addField('`URL`', () => URL, (i) => `https://example.com/${i}`, (text) => new URL(text), (url) => url.href);
  addField('`Uint8Array`', () => Uint8Array, (i) => btoa(`${i}`.padEnd(48, 'x')), (text) => new Uint8Array(Buffer.from(text, 'base64')), (bytes) => Buffer.from(bytes).toString('base64'));
  addField('`t.set`', () => t.set(t.int), (i) => [i, -1, -2], converted(z.array(z.int()), (list) => new Set(list)), (set) => [...set]);
  addField('`t.tuple`', () => t.tuple(Number, String), (i) => [i, 'a'], z.tuple([z.number(), z.string()]), (pair) => [pair[0], pair[1]]);
  addField('`t.record`', () => t.record(t.int), scores, z.record(z.string(), z.int()), (record) => Object.fromEntries(Object.entries(record)));
  addField('`t.map`', () => t.map(t.int), scores, converted(z.record(z.string(), z.int()), (record) => new Map(Object.entries(record))), Object.fromEntries);
  addField('`t.record` with enum keys', () => t.record(t.enum(['maths', 'art']), t.int), scores, z.partialRecord(z.enum(['maths', 'art']), z.int()), (record) => Object.fromEntries(Object.entries(record)));
  addField('`t.map` with integer keys', () => t.map(t.int, t.int), (i) => ({ 1: i, 7: 2 }), (record) => new Map(Object.entries(record).map(([key, n]) => [Number(key), n])), Object.fromEntries);
  addField('`t.enum` of 20', () => t.enum(WORDS), (i) => WORDS[i % 20], z.enum(WORDS), same);
  addField('An open `t.enum`', () => t.enum(WORDS, { open: true }), (i) => WORDS[i % 24] ?? 'new', z.union([z.enum(WORDS), z.string()]), same);
  addField('A nullable class', () => t.nullable(pointClass()), (i) => (i % 2 ? point(i) : null), zPoint.nullable(), (v) => v && writePoint(v));
  addField('An optional class', () => [Attr(pointClass(), { optional: true })], (i) => (i % 2 ? point(i) : undefined), zPoint.optional(), (v) => v && writePoint(v));
  addField('A union of a string and a list', () => t.union(String, [String]), (i) => (i % 2 ? 'a' : ['a', 'b']), z.union([z.string(), z.array(z.string())]), (v) => (Array.isArray(v) ? [...v] : v));
  addField('A union of two classes', () => t.union(pointClass(), rowClass({ label: String })), (i) => (i % 2 ? point(i) : { label: 'a' }), undefined, (v) => ('x' in v ? writePoint(v) : { label: v.label }));
  addField('A union of a class and one that adds a key', () => t.union(pointClass(), rowClass({ x: t.int, y: t.int, z: t.int })), (i) => ({ ...point(i), z: i % 2 ? 1 : undefined }), z.union([zPoint.extend({ z: z.int() }), zPoint]));
  addField('A union of classes with the same keys', () => t.union(pointClass(), rowClass({ x: String, y: String })), (i) => (i % 2 ? point(i) : { x: 'a', y: 'b' }), z.union([zPoint, z.object({ x: z.string(), y: z.string() })]));
  addField('`t.tagged`', () => t.tagged('type', { point: pointClass(), text: rowClass({ label: String }) }), (i) => (i % 2 ? { type: 'point', ...point(i) } : { type: 'text', label: 'a' }), undefined, (v) => ('x' in v ? { type: 'point', x: v.x, y: v.y } : { type: 'text', label: v.label }));
  addField('`t.partial`', () => t.partial(pointClass()), (x) => ({ x }), zPoint.partial(), ({ x, y }) => ({ x, y }));
  addField('`t.unknown`', () => t.unknown, point, z.unknown(), same);
  addField('`t.coerce`', () => t.coerce([String], String, (text) => text.split(',')), () => 'a,b', converted(z.string(), (text) => text.split(',')));
  addField('`t.codec`', () => t.codec(t.int, { is: (v) => v?.cents !== undefined, inflate: (cents) => ({ cents }), deflate: (v) => v.cents }), same, converted(z.int(), (cents) => ({ cents })), (v) => v.cents);
  addField('`coerce: true`', () => t.int, String, z.coerce.number().int(), undefined, { model: { coerce: true } });
  addField('A function as the default', () => [Attr([String], { default: () => [] })], () => undefined, z.array(z.string()).default(() => []));
  addField('`secret`', () => [Attr(Date, { secret: true })], instant, converted(z.iso.datetime(), (text) => new Date(text)));
  addField('`after`', () => t.int, same, z.int().refine((n) => n >= 0), undefined, { model: { after: (row) => { if (row.v < 0) throw new Error('negative'); } } });
  addField('`omitNull`', () => t.nullable(t.int), (i) => (i % 2 ? i : null), undefined, (v) => v ?? undefined, { options: { omitNull: true } });
  addField('`exact`', pointClass, point, undefined, writePoint, { options: { exact: true } });
  addField("`cycles: 'omit'`", pointClass, point, undefined, writePoint, { options: { cycles: 'omit' } });
  addField('`@IsEmail`', () => [Attr(String), rules.IsEmail()], (i) => `a${i}@example.com`, z.email());
  addField('`@IsIn` and `@IsNotEmpty`', () => [Attr(String), rules.IsIn(WORDS), rules.IsNotEmpty()], (i) => WORDS[i % 20], z.enum(WORDS));
  addField('A rule with `each`', () => [Attr([String]), rules.MaxLength(9, { each: true }), rules.ArrayMinSize(1)], () => ['a', 'b'], z.array(z.string().max(9)).min(1));
  addField('`@Transform`', () => [Expose(), Transform(({ value }) => value.trim(), { toClassOnly: true })], () => ' a ', z.string().trim());
}

addRows('A DTO with only class-validator’s decorators', {
  type: () =>
    rowClass({
      id: [rules.IsInt(), rules.Min(0)],
      name: [rules.IsString(), rules.IsNotEmpty(), rules.MaxLength(40)],
      note: [rules.IsOptional(), rules.IsString()],
      at: [
        rules.ValidateNested(),
        Type(
          (
            (Point) => () =>
              Point
          )(pointClass()),
        ),
      ],
    }),
  json: (id) => ({ id, name: `Row ${id}`, at: point(id) }),
  read: z.object({
    id: z.int().min(0),
    name: z.string().min(1).max(40),
    note: z.string().nullish(),
    at: zPoint,
  }),
  write: (row) => ({ id: row.id, name: row.name, note: row.note, at: writePoint(row.at) }),
});

addRows('`aliases`', {
  type: () => rowClass({ id: t.int, name: [Attr(String, { aliases: ['title'] })] }),
  json: (id) => (id % 2 ? { id, name: 'a' } : { id, title: 'a' }),
  read: (row) => ({ id: row.id, name: row.name ?? row.title }),
  write: (row) => ({ id: row.id, name: row.name }),
});

addRows('A nested `name`', {
  type: () => rowClass({ id: t.int, city: [Attr(String, { name: ['address', 'city'] })] }),
  json: (id) => ({ id, address: { city: 'Berlin' } }),
  read: (row) => ({ id: row.id, city: row.address.city }),
  write: (row) => ({ id: row.id, address: { city: row.city } }),
});

addRows('`flatten`', {
  type: () => rowClass({ id: t.int, at: [Attr(pointClass(), { flatten: true })] }),
  json: (id) => ({ id, ...point(id) }),
  read: (row) => ({ id: row.id, at: { x: row.x, y: row.y } }),
  write: (row) => ({ id: row.id, x: row.at.x, y: row.at.y }),
});

addRows('`rest`', {
  type: () => rowClass({ id: t.int, others: [Attr(t.record(t.unknown), { rest: true })] }),
  json: (id) => ({ id, ...scores(id) }),
  read: z.looseObject({ id: z.int() }),
  write: (row) => ({ id: row.id, ...row.others }),
});

addRows("`unknownKeys: 'keep'` with such keys", {
  type: () => rowClass({ id: t.int }, { unknownKeys: 'keep' }),
  json: (id) => ({ id, ...scores(id) }),
  read: z.looseObject({ id: z.int() }),
});

addRows('`readonly`', {
  type: () => rowClass({ id: [Attr(t.int, { readonly: true })], name: String }),
  json: (id) => ({ id, name: 'a' }),
  read: z.object({ id: z.int(), name: z.string() }).readonly(),
  write: (row) => ({ id: row.id, name: row.name }),
});

addRows('`input: false`, `output: false` and `groups`', {
  type: () =>
    rowClass({
      id: t.int,
      role: [Attr(String, { input: false })],
      password: [Attr(String, { output: false })],
      margin: [Attr(Number, { groups: ['admin'] })],
    }),
  json: (id) => ({ id, password: 'a' }),
  read: z.object({ id: z.int(), password: z.string() }),
  write: (row) => ({ id: row.id, role: row.role }),
});

addRows('`create`', {
  type() {
    const create = ({ id }) => Object.assign(new Row(), { id });
    const Row = rowClass({ id: t.int, name: String }, { create });
    return Row;
  },
  json: (id) => ({ id, name: 'a' }),
  read: z.object({ id: z.int(), name: z.string() }).transform((row) => ({ ...row })),
});

addRows('Initializers', {
  type() {
    class Row {
      id;
      count = 1;
      tags = [];
    }
    for (const [key, type] of Object.entries({ id: t.int, count: t.int, tags: [String] })) {
      Attr(type)(Row.prototype, key);
    }
    return Row;
  },
  json: (id) => ({ id }),
  read: z.object({ id: z.int(), count: z.int().default(1), tags: z.array(z.string()).default([]) }),
});

CASES['`t.ref` in, over hand-written code'] = {
  limit,
  ours() {
    const Row = rowClass({ id: t.int, next: t.ref(() => Row) });
    const type = t.array(Row);
    return [(list) => Mapper.fromJSON(type, list), listOf((id) => ({ id, next: id >> 1 }))];
  },
  base() {
    function link(list) {
      const byId = new Map(list.map(({ id, next }) => [id, { id, next }]));
      for (const row of byId.values()) row.next = byId.get(row.next);
      return [...byId.values()];
    }
    return [link, listOf((id) => ({ id, next: id >> 1 }))];
  },
};

export const jobOf = (name, side) => CASES[name][side]();

export const reportSurvey = (pattern) =>
  reportCases('Each type and option', import.meta.url, CASES, pattern);

if (process.argv[1] === fileURLToPath(import.meta.url)) await reportSurvey(process.argv[2]);
