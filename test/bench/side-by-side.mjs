import { deepStrictEqual } from 'node:assert';
import { raceApart } from './apart.mjs';
import { CONTENDERS } from './contenders.mjs';
import { shapeOf } from './shape.mjs';
import { workloads } from './workloads.mjs';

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

export const TWO_STEPS = 'embody, after `JSON.parse`';

export async function jobOf(workload, files, direction, name) {
  const { load } = workloads(files).find((each) => each.name === workload);
  const json = load();
  const made = await CONTENDERS[name === TWO_STEPS ? 'embody' : name](shapeOf(json));
  const { inflate, deflate, parse } = made;
  if (direction === 'inflate') return [inflate, json];
  if (direction === 'deflate') return [deflate, inflate(json)];
  const twoSteps = (text) => inflate(JSON.parse(text));
  return [name === TWO_STEPS ? twoSteps : (parse ?? twoSteps), JSON.stringify(json)];
}

/** Throws unless a contender gives what the hand-written code gives. Says if it can deflate. */
async function verify(name, json) {
  const [ours, hand] = await Promise.all(
    [name, 'hand-written'].map((each) => CONTENDERS[each](shapeOf(json))),
  );
  const count = ({ classes }, value) =>
    countInstances(value, new Set(Object.values(classes).map(({ prototype }) => prototype)));
  const written = ({ deflate }, value) => JSON.parse(JSON.stringify(deflate(value)));
  const [value, expected] = [ours.inflate(json), hand.inflate(json)];
  const message = `${name} gives another result`;
  deepStrictEqual(comparable(value), comparable(ours.keepsText ? json : expected), message);
  if (ours.classes) deepStrictEqual(count(ours, value), count(hand, expected), message);
  if (ours.deflate) deepStrictEqual(written(ours, value), written(hand, expected), message);
  return !!ours.deflate;
}

/** Times each contender on a workload. */
export async function compare({ name, load }, files, names = Object.keys(CONTENDERS)) {
  const json = load();
  const deflating = [];
  for (const contender of names) if (await verify(contender, json)) deflating.push(contender);
  const time = (direction, some) => raceApart(import.meta.url, [name, files, direction], some);
  return {
    inflate: await time('inflate', names),
    deflate: await time('deflate', deflating),
    parse: await time('parse', ['hand-written', 'embody', TWO_STEPS, 'typia']),
  };
}
