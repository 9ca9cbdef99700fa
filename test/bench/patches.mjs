// How the time of `patch` and `changes` grows with the keys of an object.
// Alone: node test/bench/patches.mjs [PATTERN]
import { fileURLToPath } from 'node:url';
import { Mapper, t } from 'embody';
import { reportCases } from './cases.mjs';
import { rowClass } from './rows.mjs';

const mapper = new Mapper({ ignoreCase: true, lossless: true });
const keys = (count) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`Key${i}`, i]));

function changes(count) {
  const row = mapper.fromJSON(rowClass({ id: t.int }), { ID: 1, ...keys(count) });
  row.id = 2;
  return [(edited) => mapper.changes(edited), row];
}

/** Each patch gives the value the other member of its union, so that its JSON is merged key by key. */
function patch(count) {
  const shape = t.tagged('kind', { a: rowClass({ id: t.int }), b: rowClass({ id: t.int }) });
  const owner = mapper.fromJSON(rowClass({ shape }), { shape: { kind: 'a', id: 1 } });
  const patches = ['b', 'a'].map((kind) => ({ shape: { KIND: kind, ...keys(count) } }));
  return [(both) => both.map((each) => mapper.patch(owner, each)), patches];
}

const growth = (job) => ({ limit: 20, ours: () => job(4000), base: () => job(400) });

const CASES = {
  '`changes` under `ignoreCase` with 4,000 keys, over 400': growth(changes),
  '`patch` under `ignoreCase` with 4,000 keys, over 400': growth(patch),
};

export const jobOf = (name, side) => CASES[name][side]();

export const reportPatches = (pattern) => reportCases('Patches', import.meta.url, CASES, pattern);

if (process.argv[1] === fileURLToPath(import.meta.url)) await reportPatches(process.argv[2]);
