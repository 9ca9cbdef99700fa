import { evaluate } from './shape.mjs';

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

const ROUNDS = 15;
const ROUND_MS = 25;
const WARM_UP_MS = 300;

/** The median nanoseconds per call of each job, from rounds that take the jobs in turn. */
export function race(jobs) {
  const runners = Object.entries(jobs).map(([name, [job, input]]) => {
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
    return { name, run, count, samples: [] };
  });
  for (let round = 0; round < ROUNDS; round++) {
    for (const { run, count, samples } of runners) samples.push((run(count) * 1e6) / count);
  }
  return Object.fromEntries(runners.map(({ name, samples }) => [name, median(samples)]));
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
