import { deepStrictEqual } from 'node:assert';
import { Mapper } from 'embody';
import { CONTENDERS } from './contenders.mjs';
import { shapeOf } from './shape.mjs';
import { race } from './timing.mjs';

/** Without the differences that are allowed: a Map for a record, and undefined for an absent key. */
function comparable(value) {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (Array.isArray(value)) return value.map(comparable);
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return Object.fromEntries(
    entries.filter(([, item]) => item !== undefined).map(([key, item]) => [key, comparable(item)]),
  );
}

function countInstances(value, prototypes) {
  if (typeof value !== 'object' || value === null) return 0;
  const items = value instanceof Map ? [...value.values()] : Object.values(value);
  return items.reduce(
    (sum, item) => sum + countInstances(item, prototypes),
    +prototypes.has(Object.getPrototypeOf(value)),
  );
}

/** Times each contender on a document, once each has given what the hand-written code gives. */
export function compare(json, names = Object.keys(CONTENDERS)) {
  const shape = shapeOf(json);
  const inflating = {};
  const deflating = {};
  let expected, type;
  for (const name of names) {
    const contender = CONTENDERS[name](shape);
    const { classes, inflate, deflate } = contender;
    const value = inflate(json);
    const prototypes = new Set(Object.values(classes ?? {}).map(({ prototype }) => prototype));
    const result = {
      value: comparable(value),
      instances: classes ? countInstances(value, prototypes) : expected.instances,
      json: deflate ? JSON.parse(JSON.stringify(deflate(value))) : expected.json,
    };
    deepStrictEqual(result, (expected ??= result), `${name} gives another result`);
    inflating[name] = [inflate, json];
    if (deflate) deflating[name] = [deflate, value];
    if (name === 'embody') type = contender.type;
  }
  const text = JSON.stringify(json);
  const { parse, twoSteps } = race({
    parse: [(input) => Mapper.parse(type, input), text],
    twoSteps: [(input) => Mapper.fromJSON(type, JSON.parse(input)), text],
  });
  return { inflate: race(inflating), deflate: race(deflating), parse: parse / twoSteps };
}
