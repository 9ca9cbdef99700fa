import { evaluate } from './shape.mjs';

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

export const shuffled = (items) =>
  items
    .map((item) => [Math.random(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);

export const ROUNDS = 21;
const ROUND_MS = 30;
const WARM_UP_MS = 400;

/** Warms a job up. Gives a function that runs it for one round, and gives its nanoseconds per call. */
export function runnerFor(job, input) {
  // A loop of its own for each job. The result is stored, so that making it cannot be skipped,
  // and the input is in an array, so that the engine cannot test a constant ahead of time.
  const run = evaluate(
    `return (count) => { const start = performance.now();
      for (let i = 0; i < count; i++) sink.last = job(inputs[0]);
      return performance.now() - start; }`,
    { job, inputs: [input], sink: {} },
  );
  let count = 1;
  for (let spent = 0; spent < WARM_UP_MS;) {
    const took = run(count);
    spent += took;
    count = Math.ceil(Math.min(count * 4, (count * ROUND_MS) / took));
  }
  return () => (run(count) * 1e6) / count;
}

/** A shared machine changes speed between rounds, so a time is the median of its ratios to the first job's. */
export function timesOf(runners) {
  const base = runners[0].samples;
  const time = (samples) => median(base) * median(samples.map((ns, round) => ns / base[round]));
  return Object.fromEntries(runners.map(({ name, samples }) => [name, time(samples)]));
}

/** The nanoseconds per call of each job, from rounds that take the jobs in turn. */
export function race(jobs) {
  const runners = Object.entries(jobs).map(([name, [job, input]]) => ({
    name,
    round: runnerFor(job, input),
    samples: [],
  }));
  for (let round = 0; round < ROUNDS; round++) {
    // A job pays for the garbage of the one before it, so the order changes.
    for (const runner of shuffled(runners)) runner.samples.push(runner.round());
  }
  return timesOf(runners);
}

/** The bytes of heap that stay in use for what `make` returns. */
export function retained(make) {
  const used = () => (globalThis.gc(), globalThis.gc(), process.memoryUsage().heapUsed);
  const held = [];
  return median(
    Array.from({ length: 5 }, () => {
      const before = used();
      held.push(make());
      const bytes = used() - before;
      held.pop();
      return bytes;
    }),
  );
}
