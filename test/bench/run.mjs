// npm run bench -- [--quick] [--chart FILE.svg] [FILE.json …]
// --quick times only embody, hand-written code, typia, Sury and compiled zod on the documents.
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { bundleBytes, MINI_MODELS } from '../support/bundle.mjs';
import { reportClient } from './client.mjs';
import * as costs from './costs.mjs';
import { reportDomainClasses } from './domain.mjs';
import { reportDtos } from './dto.mjs';
import { reportExactTypes } from './exact-types.mjs';
import { reportGeneration, reportInference } from './generate.mjs';
import { reportMini } from './mini.mjs';
import { reportOptions } from './options.mjs';
import { reportOtherLanguages } from './other-languages.mjs';
import { reportPatches } from './patches.mjs';
import { reportRealModels } from './real-models.mjs';
import { chart, duration, figure, table } from './report.mjs';
import { compare, TWO_STEPS } from './side-by-side.mjs';
import { reportStreams } from './stream.mjs';
import { reportSurvey } from './survey.mjs';
import { reportWorkerd } from './workerd.mjs';
import { workloads } from './workloads.mjs';

const { values: flags, positionals: files } = parseArgs({
  allowPositionals: true,
  options: { quick: { type: 'boolean' }, chart: { type: 'string' } },
});
const HAND = 'hand-written';
const WALKED = 'embody, `compile: false`';

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);

await reportDtos();
const contenders = flags.quick
  ? [HAND, 'embody', WALKED, 'typia', 'Sury', 'zod, compiled']
  : undefined;
const results = [];
for (const workload of workloads(files)) {
  results.push({ ...workload, ...(await compare(workload, files, contenders)) });
}
const [one, ...large] = results;

for (const direction of ['inflate', 'deflate', 'parse']) {
  const cell = (times, name) =>
    name === HAND ? duration(times[HAND]) : `${figure(times[name] / times[HAND])}×`;
  table(
    `Time to ${direction}, as a multiple of hand-written code`,
    ['', ...results.map(({ name }) => name)],
    Object.keys(one[direction]).map((name) => [
      name,
      ...results.map((result) => cell(result[direction], name)),
    ]),
  );
}

const ratio = (times, name = 'embody', to = HAND) => times[name] / times[to];
const meanRatio = (name, to) =>
  large.reduce((product, { inflate }) => product * ratio(inflate, name, to), 1) **
  (1 / large.length);
const targets = [];
const atMost = (what, limit, values) =>
  target(what, `at most ${limit}×`, values, (value) => value <= limit);
const atLeast = (what, limit, values) =>
  target(what, `at least ${limit}×`, values, (value) => value >= limit);
function target(what, goal, values, holds) {
  targets.push([
    what,
    goal,
    values.map((value) => `${figure(value)}×`).join(', '),
    values.every(holds) ? 'yes' : 'NO',
  ]);
}

atMost(
  'Inflate, each large document',
  1.5,
  large.map(({ inflate }) => ratio(inflate)),
);
atMost(
  'Deflate, each large document',
  1.5,
  large.map(({ deflate }) => ratio(deflate)),
);
atMost('The small object, in and out', 1.5, [ratio(one.inflate), ratio(one.deflate)]);
atMost('Inflate over compiled zod, geometric mean of the large documents', 1, [
  meanRatio('embody', 'zod, compiled'),
]);
atMost(
  '`Mapper.parse` over `JSON.parse` and `fromJSON`',
  1.15,
  results.map(({ parse }) => ratio(parse, 'embody', TWO_STEPS)),
);

if (!flags.quick) {
  const heavy = large.filter(({ objects }) => objects);
  atLeast(
    'class-transformer over `compile: false`, object-heavy documents',
    5,
    heavy.map(({ inflate }) => ratio(inflate, 'class-transformer', WALKED)),
  );
  atMost('An unread lazy branch 100 times as large', 1.2, [costs.lazyGrowth()]);
  const growth = costs.growth();

  // Ten times the input takes hand-written code more than ten times as long, as the heap grows.
  const beyond = (key) =>
    growth
      .filter(({ ours }) => ours[key])
      .map(({ ours, hand }) => (ours[key] * 10) / Math.max(hand[key], 10));
  atMost('Ten times the input: time, beyond hand-written code', 13, beyond('time'));
  atMost('Ten times the input: memory, beyond hand-written code', 13, beyond('memory'));
  const references = costs.references();
  atMost(`100,000 references, in ${duration(references.ns)}, over 10,000`, 20, [references.growth]);
  const heap = costs.heapPerInstance();
  atMost('Heap per instance over hand-written code', 1.05, [heap.ours / heap.hand]);

  table(
    'Ten times the catalogue',
    [
      '',
      'time before',
      'over hand-written',
      'time grows',
      'hand-written grows',
      'retained memory grows',
    ],
    growth.map(({ name, ours, hand }) => [
      name,
      duration(ours.ns),
      ...[ours.ns / hand.ns, ours.time, hand.time, ours.memory].map((value) =>
        value ? `${figure(value)}×` : '',
      ),
    ]),
  );
  await reportMini(files);
  await reportOptions();
  await reportDomainClasses();
  await reportRealModels();
  await reportOtherLanguages();
  await reportPatches();
  await reportSurvey();
  await reportStreams();
  await reportWorkerd();
  atMost('A call through `embody/client` over a bare `fetch`', 1.3, [await reportClient()]);
  const managed = costs.managedField();
  table(
    'An instance with two fields, of which one is …',
    ['', 'to inflate', 'to read', 'to inflate, fields defined', 'to read, fields defined'],
    costs.MANAGED_KINDS.map((kind) => [
      kind,
      ...['assigned', 'defined'].flatMap((style) =>
        ['make', 'read']
          .map((what) => managed(style, kind, what))
          .map((ns) => (ns ? duration(ns) : '')),
      ),
    ]),
  );
  table(
    'Starting up',
    ['', ''],
    [
      ['First call on 100 classes of 10 fields', duration(costs.firstCall(true))],
      ['The same with `compile: false`', duration(costs.firstCall(false))],
      ...costs.importTimes().map(([name, ns]) => [`\`require('${name}')\``, duration(ns)]),
    ],
  );
  atMost('Ten times the shapes: inference’s time for each', 2, reportInference());
  atMost('`embody generate` over openapi-typescript', 1, await reportGeneration());
  atMost('tsc with the file of `embody types`, over tsc without', 1.33, reportExactTypes());
  const [smallModel, lazyModel] = Object.values(MINI_MODELS);
  const programs = {
    ...MINI_MODELS,
    'The same with `parse`, `stringify`, `patch`, `changes` and `lossless`': `${lazyModel}
      import 'embody/mini/lossless';
      export { changes, parse, patch, stringify } from 'embody/mini';`,
    'A small model with `tryFromForm` and `plainMessages`': `${smallModel}
      export { plainMessages, tryFromForm } from 'embody/mini';`,
    'A small model with class-validator’s `IsEmail`': `${smallModel}
      import 'embody/mini/rules';
      export { IsEmail } from 'class-validator';`,
    'A small model with `embody/client`': `${smallModel}
      export { createClient, endpoint } from 'embody/client';`,
    'A small model with `embody/mini/fast`': `${smallModel} import 'embody/mini/fast';`,
    'A small model with `Mapper` from `embody/core`': `${smallModel} export { Mapper } from 'embody/core';`,
    'A small model with `Mapper` from `embody`': `${smallModel} export { Mapper } from 'embody';`,
  };
  table(
    'Bundles, minified and gzipped by esbuild',
    ['', 'legacy decorators', 'standard decorators'],
    Object.entries(programs).map(([name, source]) => [
      name,
      ...[true, false].map((legacy) => `${figure(bundleBytes(source, { legacy }) / 1000)} kB`),
    ]),
  );
}
table('Targets', ['', 'target', 'measured', 'met'], targets);

if (flags.chart) {
  const bars = Object.keys(one.inflate).map((name) => [name, ratio(results[1].inflate, name)]);
  writeFileSync(
    flags.chart,
    chart(
      'Time to inflate GitHub pull requests (log scale, shorter is better)',
      bars.sort((a, b) => a[1] - b[1]),
    ),
  );
}
