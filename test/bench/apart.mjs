// Each contender runs in a fresh process with V8's default flags, so that what one teaches the
// engine can neither help nor harm another. The processes still take turns.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { ROUNDS, runnerFor, shuffled, timesOf } from './timing.mjs';

const self = fileURLToPath(import.meta.url);

/** Now and then V8 makes a process half as quick for life, so one process must not decide a figure. */
const HEATS = 3;

async function start(module, args) {
  const child = fork(self, [module, JSON.stringify(args)], { execArgv: [] });
  const exit = once(child, 'exit').then(([code]) => {
    if (code) throw new Error(`${JSON.stringify(args)} failed`);
  });
  const answer = async () => (await Promise.race([once(child, 'message'), exit]))[0];
  await answer();
  return { round: () => (child.send('round'), answer()), stop: () => child.disconnect() };
}

/**
 * The nanoseconds per call for each of `names`. In each process, `jobOf(...args, name)` of the
 * module at the URL `module` gives `[job, input]`.
 */
export async function raceApart(module, args, names) {
  const runners = names.map((name) => ({ name, samples: [] }));
  for (let heat = 0; heat < HEATS; heat++) await runHeat(module, args, runners);
  return timesOf(runners);
}

async function runHeat(module, args, runners) {
  const processes = [];
  for (const { name, samples } of runners) {
    processes.push({ samples, ...(await start(module, [...args, name])) });
  }
  for (let count = 0; count < ROUNDS / HEATS; count++) {
    for (const { samples, round } of shuffled(processes)) samples.push(await round());
  }
  for (const { stop } of processes) stop();
}

async function serve([module, args]) {
  const { jobOf } = await import(module);
  const round = runnerFor(...(await jobOf(...JSON.parse(args))));
  process.on('message', () => process.send(round()));
  process.send('ready');
}

// Not awaited, since the module that it loads may import this one.
if (process.argv[1] === self) serve(process.argv.slice(2));
