// What single features cost, and how cost grows with the input.
import { throws } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { Attr, Coerce, defineClass, Lazy, Mapper, Model, t } from 'embody';
import { embodyType } from './embody-type.mjs';
import { evaluate, shapeOf } from './shape.mjs';
import { straightLine } from './straight-line.mjs';
import { median, race, retained } from './timing.mjs';
import { catalogue, small } from './workloads.mjs';

/** Time with a lazy branch 100 times as large, over time with the small one. */
export function lazyGrowth() {
  const { type } = embodyType(shapeOf(catalogue()));
  const Page = defineClass('Page', { id: t.int, heavy: { type, lazy: true } });
  const inflate = (json) => Mapper.fromJSON(Page, json);
  const { one, hundred } = race({
    one: [inflate, { id: 1, heavy: catalogue(0.2) }],
    hundred: [inflate, { id: 1, heavy: catalogue(20) }],
  });
  return hundred / one;
}

/** For each way of mapping: how time and retained memory grow with ten times the input. */
export function growth() {
  const shape = shapeOf(catalogue());
  const { type } = embodyType(shape);
  const hand = straightLine(shape);
  const spoil = (json) => ({ ...json, dates: [...json.dates, { ...json.dates[0], id: 'last' }] });
  const inflate = (json) => Mapper.fromJSON(type, json);
  const lossless = new Mapper({ lossless: true });
  const remember = (json) => lossless.fromJSON(type, json);
  const failing = (job) => (json) => throws(() => job(json));
  const ways = [
    { name: 'Inflating', ours: inflate, hand: hand.inflate },
    { name: 'Inflating, `lossless`', ours: remember, hand: hand.inflate },
    {
      name: 'Deflating, `lossless`',
      ours: (value) => lossless.toJSON(value),
      hand: hand.deflate,
      prepare: { ours: remember, hand: hand.inflate },
    },
    {
      name: 'Failing at the last element',
      ours: failing(inflate),
      hand: failing(hand.inflate),
      prepare: { ours: spoil, hand: spoil },
      // An error holds next to nothing, so its growth would be noise.
      weigh: false,
    },
  ];
  return ways.map(({ name, prepare, weigh = true, ...jobs }) => {
    const job = (who, scale) => [jobs[who], prepare?.[who](catalogue(scale)) ?? catalogue(scale)];
    const entries = {
      hand: job('hand', 2),
      ours: job('ours', 2),
      handTen: job('hand', 20),
      oursTen: job('ours', 20),
    };
    const times = race(entries);
    const bytes = ([job, input]) => retained(() => job(input));
    const grows = (who) => ({
      ns: times[who],
      time: times[`${who}Ten`] / times[who],
      memory: weigh && bytes(entries[`${who}Ten`]) / bytes(entries[who]),
    });
    return { name, ours: grows('ours'), hand: grows('hand') };
  });
}

/** The time for 100,000 references, and how many times that is the time for 10,000. */
export function references() {
  const Node = defineClass('Node', { id: t.int, next: t.ref(() => Node) });
  const type = t.array(Node);
  const ring = (length) => Array.from({ length }, (_, id) => ({ id, next: (id + 1) % length }));
  const inflate = (json) => Mapper.fromJSON(type, json);
  const { few, many } = race({ few: [inflate, ring(10_000)], many: [inflate, ring(100_000)] });
  return { ns: many, growth: many / few };
}

export function heapPerInstance() {
  const shape = shapeOf(small);
  const { type } = embodyType(shape);
  const bytes = (inflate) =>
    retained(() => Array.from({ length: 100_000 }, () => inflate(small))) / 100_000;
  return {
    ours: bytes((json) => Mapper.fromJSON(type, json)),
    hand: bytes(straightLine(shape).inflate),
  };
}

const MANAGED = {
  plain: [() => {}],
  coerced: [Coerce()],
  lazy: [Lazy()],
  'coerced, on the prototype': [Coerce(), 'prototype'],
  'lazy, on the prototype': [Lazy(), 'prototype'],
};

export const MANAGED_KINDS = Object.keys(MANAGED);

/** The time that one managed field adds to an instance, and that one read takes. */
export function managedField() {
  const jobs = {};
  const styles = { assigned: 'class {}', defined: 'class { id; size; }' };
  for (const [style, source] of Object.entries(styles)) {
    for (const [kind, [decorator, accessors]] of Object.entries(MANAGED)) {
      if (accessors && style === 'defined') continue;
      const Row = evaluate(`return ${source}`);
      Attr(t.int)(Row.prototype, 'id');
      for (const apply of [Attr(t.int), decorator]) apply(Row.prototype, 'size');
      Model({ accessors })(Row);
      const rows = Array.from({ length: 100 }, (_, id) => ({ id, size: 2 }));
      jobs[`${style} ${kind} make`] = [(json) => Mapper.fromJSON([Row], json), rows];
      const read = evaluate(
        'return (rows) => { let sum = 0; for (const row of rows) sum += row.size; return sum; }',
      );
      jobs[`${style} ${kind} read`] = [read, Mapper.fromJSON([Row], rows)];
    }
  }
  const times = race(jobs);
  return (style, kind, what) => times[`${style} ${kind} ${what}`] / 100;
}

const inFreshProcess = (program) =>
  median(
    Array.from({ length: 7 }, () =>
      Number(execFileSync(process.execPath, ['-e', program], { encoding: 'utf8' })),
    ),
  ) * 1e6;

export const firstCall = (compile) =>
  inFreshProcess(`
    const { defineClass, Mapper } = require('embody');
    const names = [...'abcdefghij'];
    const fields = Object.fromEntries(names.map((name) => [name, String]));
    const classes = Array.from({ length: 99 }, (_, i) => ['c' + i, defineClass('C' + i, fields)]);
    const Root = defineClass('Root', Object.fromEntries(classes));
    const json = Object.fromEntries(classes.map(([key]) => [key, Object.fromEntries(names.map((name) => [name, name]))]));
    const start = performance.now();
    Mapper.fromJSON(Root, json, { compile: ${compile} });
    console.log(performance.now() - start);`);

export function importTimes() {
  const { exports } = createRequire(import.meta.url)('../../package.json');
  const entries = Object.keys(exports).filter((path) => !/\.json$|\*/.test(path));
  return [...entries.map((path) => path.replace('.', 'embody')), 'zod'].map((name) => {
    return [
      name,
      inFreshProcess(
        `const start = performance.now(); require('${name}'); console.log(performance.now() - start);`,
      ),
    ];
  });
}
