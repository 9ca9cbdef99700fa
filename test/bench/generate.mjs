// node test/bench/generate.mjs [FOLDER]
//
// FOLDER is one where @octokit/openapi and openapi-typescript are installed. They take 400 MB, so
// they are no dependencies of this project. Without it, only inference is timed.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { inferClasses } from 'embody/schema';
import { duration, figure, table } from './report.mjs';
import { median } from './timing.mjs';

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

function inference() {
  const word = (number) => String(number).replace(/\d/g, (digit) => 'abcdefghij'[digit]);
  const shape = (id) => ({ id, name: 'a', [`is${word(id)}`]: true, [`has${word(id)}`]: 'b' });
  const counts = [100, 1000, 3000, 10_000];
  const samples = counts.map((length) =>
    Object.fromEntries([
      ['version', 1],
      ...Array.from({ length }, (_, id) => [`part${word(id)}`, shape(id)]),
    ]),
  );
  const times = timesOf(samples.map((sample) => () => inferClasses([sample])));
  table(
    'Inference, by the number of distinct shapes',
    ['Shapes', 'Time', 'For each shape'],
    counts.map((count, at) => [count, duration(times[at]), duration(times[at] / count)]),
  );
}

function generation(folder) {
  const modules = resolve(folder, 'node_modules');
  const document = join(modules, '@octokit/openapi/generated/api.github.com.json');
  const scratch = mkdtempSync(join(tmpdir(), 'embody-'));
  const commands = {
    'openapi-typescript': [join(modules, 'openapi-typescript/bin/cli.js')],
    'embody generate': [join(import.meta.dirname, '../../dist/cjs/cli/main.js'), 'generate'],
  };
  const outputs = Object.keys(commands).map((_, at) => join(scratch, `${at}.ts`));
  const times = timesOf(
    Object.values(commands).map((command, at) => () => {
      execFileSync(process.execPath, [...command, document, '-o', outputs[at]], { stdio: 'pipe' });
    }),
  );
  table(
    'Source from GitHub’s OpenAPI document (openapi-typescript writes its operations too)',
    ['Command', 'Time', 'Ratio', 'Output'],
    Object.keys(commands).map((name, at) => [
      name,
      duration(times[at]),
      figure(times[at] / times[0]),
      `${figure(statSync(outputs[at]).size / 1e6)} MB`,
    ]),
  );
  rmSync(scratch, { recursive: true });
}

inference();
if (process.argv[2]) generation(process.argv[2]);
