// node test/bench/client.mjs: only this part of the benchmark, after `npm run build`.
import { deepEqual } from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { Mapper, t } from 'embody';
import { createClient, endpoint } from 'embody/client';
import { startServer } from '../package/server.mjs';
import { orderClass, page } from './orders.mjs';
import { duration, figure, table } from './report.mjs';
import { ROUNDS, shuffled, timesOf } from './timing.mjs';

const BARE = '`fetch` and `json()`';
const CLIENT = '`embody/client`';
const CALLS_PER_ROUND = 200;
const WARM_UP_ROUNDS = 5;

function jobsFor(baseUrl) {
  const api = createClient({ baseUrl, auth: { bearer: 'token' } });
  const listOrders = endpoint('GET', '/shops/{shop}/orders', {
    query: { limit: t.int },
    reply: [orderClass()],
  });
  const headers = { authorization: 'Bearer token' };
  return {
    [BARE]: async () => (await fetch(`${baseUrl}/shops/7/orders?limit=200`, { headers })).json(),
    [CLIENT]: () => api.call(listOrders, { path: { shop: 7 }, query: { limit: 200 } }),
  };
}

async function nanosecondsPerCall(job) {
  const start = performance.now();
  for (let call = 0; call < CALLS_PER_ROUND; call++) await job();
  return ((performance.now() - start) * 1e6) / CALLS_PER_ROUND;
}

async function race(jobs) {
  const runners = Object.entries(jobs).map(([name, job]) => ({ name, job, samples: [] }));
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const { job, samples } of shuffled(runners)) {
      const ns = await nanosecondsPerCall(job);
      if (round >= 0) samples.push(ns);
    }
  }
  return timesOf(runners);
}

/** Prints the times, and gives the client's over that of a bare `fetch`. */
export async function reportClient() {
  const here = fileURLToPath(new URL('.', import.meta.url));
  const { origin, stop } = await startServer(here, process.execPath, 'client-server.mjs');
  try {
    const jobs = jobsFor(origin);
    deepEqual(Mapper.toJSON(await jobs[CLIENT]()), page());
    const times = await race(jobs);
    table(
      'A call for a page of 200 orders, on loopback',
      ['', 'time', 'over a bare call'],
      Object.entries(times).map(([name, ns]) => [
        name,
        duration(ns),
        `${figure(ns / times[BARE])}×`,
      ]),
    );
    return times[CLIENT] / times[BARE];
  } finally {
    await stop();
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await reportClient();
