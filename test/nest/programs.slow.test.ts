import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { transformSync } from '@swc/core';

// NestJS 12 is ESM only, so these tests are programs for node:test, on the built package. The
// package checks run them under other versions of NestJS too.

const sources = readdirSync(join(__dirname, 'programs')).map((name) =>
  join(__dirname, 'programs', name),
);
const helpers = [
  '../compat/cases.ts',
  '../support/seeds.ts',
  '../guarantees/checks.ts',
  '../guarantees/holders.ts',
].map((file) => join(__dirname, file));
const scratch = join(__dirname, `../../.scratch/nest-${process.pid}`);

const SWC: any = {
  jsc: {
    target: 'es2022',
    parser: { syntax: 'typescript', decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true },
  },
};

beforeAll(() => {
  for (const source of [...sources, ...helpers]) {
    const { code } = transformSync(readFileSync(source, 'utf8'), SWC);
    const target = source.replace(join(__dirname, '..'), scratch).replace(/ts$/, 'mjs');
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, code.replace(/(from '\.[^']+)\.js'/g, "$1.mjs'"));
  }
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const names = sources.map((source) => basename(source, '.ts'));

test.each([
  [
    'the pipes, the interceptors and the Swagger document',
    names.filter((name) => name !== 'registered'),
  ],
  ['Nest’s own classes, under embody/register', ['registered']],
])('%s do as their programs say', async (_, programs) => {
  const files = programs.map((name) => `./${name}.mjs`);
  const all = files.map((file) => `await import('${file}');`).join('\n');
  const flags = ['--test-reporter=spec', '--input-type=module', '-e', all];
  const cwd = join(scratch, 'nest/programs');
  const { stdout } = await promisify(execFile)(process.execPath, flags, { cwd }).catch((error) => {
    throw new Error(error.stdout.replace(/.*failing tests:/s, '') + error.stderr);
  });
  expect(stdout).toMatch(/pass [1-9]\d*\n.*fail 0\n/);
});
