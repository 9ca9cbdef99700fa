// node test/bench/workerd.mjs: only this part of the benchmark, after `npm run build`.
import { deepEqual } from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { installHost } from '../package/host.mjs';
import { startWorker } from '../package/workerd.mjs';
import { page } from './orders.mjs';
import { duration, figure, table } from './report.mjs';
import { ROUNDS, shuffled, timesOf } from './timing.mjs';

const LABELS = {
  prepared: 'embody, after `Mapper.prepare`',
  schema: 'The same through `Mapper.schema`',
  unprepared: 'embody, not prepared',
  compiledZod: 'zod, compiled as the module loads',
  zod: 'zod',
};

/** Long enough that the request itself takes about a hundredth of a round. */
const ROUND_NS = 300e6;

const LAST_ORDER = page().at(-1);

function bundle(name) {
  const { outputFiles } = buildSync({
    entryPoints: [fileURLToPath(new URL('workerd-job.mjs', import.meta.url))],
    define: { CONTENDER: JSON.stringify(name) },
    conditions: ['workerd', 'worker', 'browser'],
    format: 'esm',
    bundle: true,
    write: false,
  });
  return outputFiles[0].text;
}

/** Timed from outside, since a Worker's clock is coarse. */
async function nanosecondsPerCall({ origin }, count) {
  const start = performance.now();
  const last = await (await fetch(`${origin}/${count}`)).json();
  const took = performance.now() - start;
  deepEqual(last, LAST_ORDER);
  return (took * 1e6) / count;
}

async function race(runners) {
  for (const runner of runners) {
    for (let warmUp = 0; warmUp < 4; warmUp++) {
      runner.count = Math.ceil(ROUND_NS / (await nanosecondsPerCall(runner, runner.count)));
    }
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const runner of shuffled(runners)) {
      runner.samples.push(await nanosecondsPerCall(runner, runner.count));
    }
  }
  return timesOf(runners);
}

export async function reportWorkerd() {
  const folder = await installHost('workers');
  const runners = [];
  try {
    for (const name of Object.keys(LABELS)) {
      runners.push({ name, count: 100, samples: [], ...(await startWorker(folder, bundle(name))) });
    }
    const times = await race(runners);
    table(
      'A page of 200 orders in workerd',
      ['', 'time', 'over prepared'],
      Object.entries(times).map(([name, ns]) => [
        LABELS[name],
        duration(ns),
        `${figure(ns / times.prepared)}×`,
      ]),
    );
  } finally {
    await Promise.all(runners.map(({ stop }) => stop()));
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await reportWorkerd();
