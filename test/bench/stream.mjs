// node test/bench/stream.mjs [--quick]: `Mapper.stream` beside `Mapper.parse` and other streaming parsers.
// --quick leaves out the other parsers and the 1 GB input.
import { equal } from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { figure, table } from './report.mjs';
import { countIn, ordersOfSize } from './stream-input.mjs';
import { median } from './timing.mjs';

const JOB = fileURLToPath(new URL('stream-job.mjs', import.meta.url));
const [FILE_BYTES, HUGE_BYTES] = [40e6, 1e9];
const ROUNDS = 5;
const MAX_TIME = 1.5;
const MAX_MEGABYTES = 150;

async function writeInputs() {
  const folder = mkdtempSync(join(tmpdir(), 'embody-stream-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  const [array, lines] = [join(folder, 'orders.json'), join(folder, 'orders.jsonl')];
  await writeFile(array, ordersOfSize(FILE_BYTES));
  await writeFile(lines, ordersOfSize(FILE_BYTES, 'lines'));
  return { array, lines };
}

const casesOver = ({ array, lines }) => [
  { name: '`Mapper.parse`, the whole file', job: ['parse', array] },
  { name: '`Mapper.stream`', job: ['stream', array] },
  { name: '`Mapper.stream`, JSON Lines', job: ['stream', lines] },
  {
    name: '`Mapper.stream`, made on the fly',
    job: ['stream', HUGE_BYTES],
    bytes: HUGE_BYTES,
    isSlow: true,
  },
  { name: '@streamparser/json and `fromJSON`', job: ['streamparser', array], isSlow: true },
  { name: 'stream-json and `fromJSON`', job: ['stream-json', array], isSlow: true },
];

/** The cases take turns, since a shared machine changes speed. The slow ones run in one round. */
function measure(cases) {
  for (let round = 0; round < ROUNDS; round++) {
    for (const { job, bytes, isSlow, runs } of cases) {
      if (isSlow && round !== ROUNDS >> 1) continue;
      const { count, ms, resident } = JSON.parse(execFileSync(process.execPath, [JOB, ...job]));
      equal(count, countIn(bytes));
      runs.push({ round, msPerMB: ms / (bytes / 1e6), resident });
    }
  }
}

function rowOf({ name, job, bytes, runs }, base) {
  const time = median(runs.map(({ round, msPerMB }) => msPerMB / base.runs[round].msPerMB));
  const megabytes = Math.max(...runs.map(({ resident }) => resident)) / 1e6;
  const verdict = time <= MAX_TIME && megabytes < MAX_MEGABYTES ? 'yes' : 'NO';
  return [
    name,
    `${bytes / 1e6} MB`,
    figure(1000 / median(runs.map(({ msPerMB }) => msPerMB))),
    `${figure(time)}×`,
    `${figure(megabytes)} MB`,
    job[0] === 'stream' ? verdict : '',
  ];
}

export async function reportStreams(isQuick) {
  const cases = casesOver(await writeInputs())
    .filter(({ isSlow }) => !(isSlow && isQuick))
    .map((each) => ({ bytes: FILE_BYTES, runs: [], ...each }));
  measure(cases);
  const target = `Within ${MAX_TIME}× and ${MAX_MEGABYTES} MB`;
  table(
    'Streaming orders into checked instances',
    ['Reader', 'Input', 'MB/s', 'Time per byte', 'Peak resident memory', target],
    cases.map((each) => rowOf(each, cases[0])),
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await reportStreams(process.argv.includes('--quick'));
}
