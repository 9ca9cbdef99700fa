// node test/bench/generate.mjs: only this part of the benchmark, after `npm run build`.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Mapper } from 'embody';
import { generateClasses, inferClasses } from 'embody/schema';
import { examplesIn, exportsOf, judgeFor, reportExamples } from './github.mjs';
import { duration, figure, table } from './report.mjs';
import { median } from './timing.mjs';

/** They take 400 MB, so they are installed for the run, outside the project. */
const PACKAGES = ['@octokit/openapi@24.0.0', 'openapi-typescript@7.13.0'];
const EMBODY = fileURLToPath(new URL('../../dist/cjs/cli/main.js', import.meta.url));
const ROUNDS = 3;

function nanoseconds(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) * 1e6;
}

/** The median time of each job, from rounds that take the jobs in turn. */
function timesOf(jobs) {
  const rounds = Array.from({ length: ROUNDS }, () => jobs.map(nanoseconds));
  return jobs.map((_, index) => median(rounds.map((times) => times[index])));
}

const word = (number) => String(number).replace(/\d/g, (digit) => 'abcdefghij'[digit]);
const shape = (id) => ({ id, name: 'a', [`is${word(id)}`]: true, [`has${word(id)}`]: 'b' });

/** Ways for samples to hold many distinct shapes. */
const LAYOUTS = {
  'each under its own key': (ids) => [
    Object.fromEntries([['version', 1], ...ids.map((id) => [`part${word(id)}`, shape(id)])]),
  ],
  'in one list, with two keys in common': (ids) => [ids.map(shape)],
  'in one list, with no key in common': (ids) => [
    ids.map((id) => ({ [`is${word(id)}`]: true, [`has${word(id)}`]: 'b' })),
  ],
};

/** Gives how much the time for each shape grows, from 1,000 shapes to 10,000. */
export function reportInference() {
  const counts = [100, 1000, 3000, 10_000];
  const rows = Object.entries(LAYOUTS).map(([name, samplesOf]) => {
    const sets = counts.map((length) => samplesOf(Array.from({ length }, (_, id) => id)));
    return { name, times: timesOf(sets.map((samples) => () => inferClasses(samples))) };
  });
  table(
    'Inference, by the number of distinct shapes',
    ['', ...counts],
    rows.map(({ name, times }) => [name, ...times.map(duration)]),
  );
  return rows.map(({ times }) => times[3] / times[1] / 10);
}

/** Throws unless the classes take each valid example, and give back its very text. */
function checkExamples(document) {
  const { source, names } = generateClasses(document);
  const types = exportsOf(source);
  const examples = examplesIn(document);
  const valid = examples.filter(judgeFor(document));
  const mapper = new Mapper({ lossless: true });
  for (const { key, text } of valid) {
    const type = types[names[key]];
    if (mapper.stringify(mapper.parse(type, text), { type }) !== text) {
      throw new Error(`an example of ${key} did not come back as it was`);
    }
  }
  console.log(
    `\nOf ${examples.length} examples, Ajv accepts ${valid.length}. The classes for the ` +
      `${Object.keys(names).length} schemas accept and return each of those.`,
  );
}

async function compareIn(folder) {
  const run = (program, ...args) => execFileSync(program, args, { cwd: folder, stdio: 'pipe' });
  run('npm', 'install', '--prefix', '.', '--ignore-scripts', '--prefer-offline', ...PACKAGES);
  const whole = join(folder, 'node_modules/@octokit/openapi/generated/api.github.com.json');
  const document = JSON.parse(readFileSync(whole, 'utf8'));
  // openapi-typescript writes operations too, so it also gets a document that has none.
  const { openapi, info, components } = document;
  const bare = { openapi, info, paths: {}, components: { schemas: components.schemas } };
  writeFileSync(join(folder, 'schemas.json'), JSON.stringify(bare));

  const commands = [['node_modules/openapi-typescript/bin/cli.js'], [EMBODY, 'generate']];
  const files = { 'The whole document': whole, 'Only its schemas': 'schemas.json' };
  const rows = Object.entries(files).map(([name, file]) => {
    const jobs = commands.map((args) => () => run(process.execPath, ...args, file, '-o', 'out.ts'));
    const [theirs, ours] = timesOf(jobs);
    return { name, theirs, ours, ratio: ours / theirs };
  });
  table(
    'Source from GitHub’s OpenAPI document',
    ['', 'openapi-typescript', '`embody generate`', 'ratio'],
    rows.map((row) => [row.name, duration(row.theirs), duration(row.ours), figure(row.ratio)]),
  );
  checkExamples(document);
  await reportExamples(whole);
  return rows.map(({ ratio }) => ratio);
}

/** Gives embody's times over openapi-typescript's. */
export async function reportGeneration() {
  const folder = mkdtempSync(join(tmpdir(), 'embody-bench-'));
  try {
    return await compareIn(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  reportInference();
  await reportGeneration();
}
