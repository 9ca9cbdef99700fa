// Lists of small objects, and the jobs that read and write them.
import { deepStrictEqual } from 'node:assert';
import { Attr, Mapper, t } from 'embody';
import { z } from 'zod';
import { classOf } from './orders.mjs';

const LENGTH = 1000;

/** The text of a list, from the text of each item. */
export const textOf = (itemText) => `[${Array.from({ length: LENGTH }, (_, i) => itemText(i))}]`;

/** Through text, so that the objects are laid out as `JSON.parse` makes them. */
export const listOf = (make) => JSON.parse(textOf((i) => JSON.stringify(make(i))));

/** A class from a table, in which a field has either a type or a list of decorators. */
export function rowClass(fields, options) {
  const decorated = Object.entries(fields).map(([key, given]) => [
    key,
    Array.isArray(given) ? given : Attr(given),
  ]);
  return classOf(Object.fromEntries(decorated), options);
}

export function inflating(element, make, options) {
  const [mapper, type] = [new Mapper(options), t.array(element)];
  return [(input) => mapper.fromJSON(type, input), listOf(make)];
}

export function withZod(schema, make) {
  const compiled = z.compile(z.array(schema));
  return [(input) => compiled.parse(input), listOf(make)];
}

export const overZod = (type, schema, make, options) => ({
  ours: () => inflating(type(), make, options),
  base: () => withZod(schema(), make),
});

/** Writing a list, over a function that writes each item and must give the same JSON. */
export function overWriter(type, write, make, options) {
  function jobs() {
    const [mapper, list] = [new Mapper(options), t.array(type())];
    const items = mapper.fromJSON(list, listOf(make));
    return {
      ours: [(input) => mapper.toJSON(input, { type: list }), items],
      base: [(input) => input.map(write), items],
    };
  }
  function ours() {
    const {
      ours: [job, items],
      base,
    } = jobs();
    deepStrictEqual(JSON.stringify(job(items)), JSON.stringify(base[0](items)));
    return [job, items];
  }
  return { ours, base: () => jobs().base };
}
