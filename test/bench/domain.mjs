// Classes with constructors, private state and managed fields, compiled by tsc in each decorator mode.
// Alone: node test/bench/domain.mjs [PATTERN]
import { deepStrictEqual } from 'node:assert';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Mapper, t } from 'embody';
import { raceApart } from './apart.mjs';
import { duration, figure, table } from './report.mjs';
import { listOf } from './rows.mjs';

const MODES = {
  'legacy, assigned': { experimentalDecorators: true, useDefineForClassFields: false },
  'legacy, defined': { experimentalDecorators: true },
  standard: {},
};

const FOLDER = new URL('../../.scratch/bench-domain/', import.meta.url);
const moduleFor = (mode) => new URL(`${mode.replace(/\W+/g, '-')}.mjs`, FOLDER);

export async function compileModels() {
  const { default: ts } = await import('typescript');
  const source = readFileSync(new URL('domain-models.ts', import.meta.url), 'utf8');
  mkdirSync(FOLDER, { recursive: true });
  for (const [mode, options] of Object.entries(MODES)) {
    const compilerOptions = { target: 'es2022', module: 'es2022', ...options };
    // As the manual has a field on the prototype written.
    const text = options.experimentalDecorators
      ? source.replace(') accessor', ') declare')
      : source;
    writeFileSync(moduleFor(mode), ts.transpileModule(text, { compilerOptions }).outputText);
  }
}

/** `Array.prototype.map` would be slower than a loop, and so flatter embody. */
const forEachOf = (convert) => (items) => {
  const results = new Array(items.length);
  for (let index = 0; index < items.length; index++) results[index] = convert(items[index]);
  return results;
};

function inflating({ type, json }) {
  const list = t.array(type);
  return [(input) => Mapper.fromJSON(list, input), listOf(json)];
}

const inflatingByHand = ({ read, json }) => [forEachOf(read), listOf(json)];

const resultOf = ([job, input]) => job(input);

/** The same job, which then reads a field of each instance. */
function thenUsing([job, input], { use }) {
  const useEach = forEachOf(use);
  return [(json) => useEach(job(json)), input];
}

function deflating(model) {
  const type = t.array(model.type);
  return [(items) => Mapper.toJSON(items, { type }), resultOf(inflating(model))];
}

const deflatingByHand = (model) => [forEachOf(model.write), resultOf(inflatingByHand(model))];

/** For each case: its limit, and a function from the models to embody's job and the other. */
export const CASES = {};

function addModel(name, key, limit) {
  CASES[`${name} in`] = [limit, ({ [key]: model }) => [inflating(model), inflatingByHand(model)]];
  CASES[`${name} out`] = [2, ({ [key]: model }) => [deflating(model), deflatingByHand(model)]];
}

addModel('`args`', 'money', 2);
addModel('`transparent`', 'sku', 2);
addModel('An aggregate of those', 'aggregate', 2);
addModel('`immutable`', 'immutable', 1.5);
addModel("`accessors: 'none'`", 'noAccessors', 2);
addModel('Getters and setters', 'privateState', 2);
addModel('`create`', 'created', 10);
addModel('`create` with `args`', 'factory', 2);
addModel('`flatten`', 'flattened', 3);
addModel('A coerced and a readonly field', 'managed', 2);

CASES['The README’s class in'] = [2, ({ readme }) => [inflating(readme), inflatingByHand(readme)]];
CASES['The README’s class in, and read'] = [
  2,
  ({ readme }) => [inflating, inflatingByHand].map((make) => thenUsing(make(readme), readme)),
];

const overEager = (key) => (models) =>
  [models[key], models.eager].map((model) => thenUsing(inflating(model), model));

CASES['A lazy date on the prototype, read, over an eager one'] = [4, overEager('onPrototype')];
CASES['A lazy date on the instance, read, over an eager one'] = [
  undefined,
  overEager('onInstance'),
];
CASES['A lazy date on the instance, read, over one that is not read'] = [
  undefined,
  ({ onInstance: model }) => [thenUsing(inflating(model), model), inflating(model)],
];
CASES['`clone` of an aggregate, over `structuredClone` of its JSON'] = [
  1,
  ({ aggregate }) => [
    [forEachOf((each) => Mapper.clone(each)), resultOf(inflating(aggregate))],
    [forEachOf((each) => structuredClone(each)), listOf(aggregate.json)],
  ],
];

const modelsIn = async (mode) => (await import(moduleFor(mode))).MODELS;

export async function jobOf(name, mode, side) {
  return CASES[name][1](await modelsIn(mode))[side === 'ours' ? 0 : 1];
}

/** Each side must give what the other gives. */
async function checkModels(mode) {
  for (const model of Object.values(await modelsIn(mode)).filter(({ write }) => write)) {
    const results = [deflating(model), deflatingByHand(model)].map(resultOf);
    deepStrictEqual(results, [listOf(model.json), listOf(model.json)]);
  }
}

export async function reportDomainClasses(pattern = '') {
  await compileModels();
  const modes = Object.keys(MODES);
  for (const mode of modes) await checkModels(mode);
  const rows = [];
  for (const [name, [limit]] of Object.entries(CASES)) {
    if (!new RegExp(pattern).test(name)) continue;
    const times = [];
    for (const mode of modes)
      times.push(await raceApart(import.meta.url, [name, mode], ['base', 'ours']));
    const isMet = times.every(({ base, ours }) => ours / base <= limit);
    rows.push([
      name,
      ...times.map(({ base, ours }) => `${figure(ours / base)}× ${duration(base / 1000)}`),
      ...(limit ? [`${limit}×`, isMet ? 'yes' : 'NO'] : ['', '']),
    ]);
  }
  const title = 'Domain classes, over hand-written code, and that code’s time for one object';
  table(title, ['', ...modes, 'at most', 'met'], rows);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await reportDomainClasses(process.argv[2]);
