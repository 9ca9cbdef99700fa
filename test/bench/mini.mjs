// `embody/mini` on the documents, with no other entry loaded. Alone: node test/bench/mini.mjs [FILE.json …]
import { equal } from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { fromJSON, toJSON } from 'embody/mini';
import { raceApart } from './apart.mjs';
import { embodyType } from './embody-type.mjs';
import { figure, table } from './report.mjs';
import { shapeOf } from './shape.mjs';
import { straightLine } from './straight-line.mjs';
import { workloads } from './workloads.mjs';

const HAND = 'hand-written';
const BUILDS = ['embody/mini', 'embody/mini/fast'];

export async function jobOf(workload, files, direction, name) {
  const { load } = workloads(files).find((each) => each.name === workload);
  const json = load();
  const { inflate, deflate } = await (name === HAND
    ? straightLine(shapeOf(json))
    : mini(name, json));
  return direction === 'inflate' ? [inflate, json] : [deflate, inflate(json)];
}

async function mini(build, json) {
  await import(build);
  const { type } = embodyType(shapeOf(json));
  const calls = { inflate: (input) => fromJSON(type, input), deflate: (value) => toJSON(value) };
  const roundTrip = ({ inflate, deflate }) => JSON.stringify(deflate(inflate(json)));
  equal(roundTrip(calls), roundTrip(straightLine(shapeOf(json))));
  return calls;
}

export async function reportMini(files) {
  const names = workloads(files).map(({ name }) => name);
  for (const direction of ['inflate', 'deflate']) {
    const results = [];
    for (const name of names) {
      results.push(await raceApart(import.meta.url, [name, files, direction], [HAND, ...BUILDS]));
    }
    const cellsOf = (build) => results.map((times) => `${figure(times[build] / times[HAND])}×`);
    table(
      `Time to ${direction} under embody/mini, as a multiple of hand-written code`,
      ['', ...names],
      BUILDS.map((build) => [build, ...cellsOf(build)]),
    );
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await reportMini(process.argv.slice(2));
