import { deepEqual } from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import babel from '@babel/core';
import swc from '@swc/core';
import esbuild from 'esbuild';
import { here, node, read, run, TSC, tsconfig, write } from '../support.mjs';

const source = read(here, 'consumer.ts');
export const expected = JSON.parse(read(here, 'consumer.json'));

const legacy = { experimentalDecorators: true, emitDecoratorMetadata: true };
const MODES = {
  standard: {},
  legacy: { ...legacy, useDefineForClassFields: true },
  'legacy, fields assigned': { ...legacy, useDefineForClassFields: false },
};

const runOutput = (folder, code) => node(write(folder, { 'consumer.mjs': code }), 'consumer.mjs');
const tool = (name) => join(here, 'node_modules/.bin', name);

const withTsc = (path) => async (folder) => {
  await node(folder, path);
  return node(folder, 'consumer.mjs');
};

const withSwc = (decoratorVersion) => (folder, options) => {
  const transform = options.experimentalDecorators
    ? {
        legacyDecorator: true,
        decoratorMetadata: true,
        useDefineForClassFields: options.useDefineForClassFields,
      }
    : { decoratorVersion };
  const jsc = { target: 'es2022', parser: { syntax: 'typescript', decorators: true }, transform };
  return runOutput(folder, swc.transformSync(source, { jsc }).code);
};

function withBabel(folder, { experimentalDecorators, useDefineForClassFields }) {
  const version = experimentalDecorators ? 'legacy' : '2023-11';
  const { code } = babel.transformSync(source, {
    cwd: here,
    filename: 'consumer.ts',
    configFile: false,
    assumptions: { setPublicClassFields: useDefineForClassFields === false },
    plugins: [
      ['@babel/plugin-transform-typescript', { allowDeclareFields: true }],
      ['@babel/plugin-proposal-decorators', { version }],
      ...(experimentalDecorators ? ['@babel/plugin-transform-class-properties'] : []),
    ],
  });
  return runOutput(folder, code);
}

const TOOLCHAINS = {
  Babel: withBabel,
  ...Object.fromEntries(
    Object.entries(TSC).map(([version, path]) => [`tsc ${version}`, withTsc(path)]),
  ),
  esbuild(folder, compilerOptions) {
    const options = { loader: 'ts', target: 'es2022', tsconfigRaw: { compilerOptions } };
    return runOutput(folder, esbuild.transformSync(source, options).code);
  },
  'swc 2022-03': withSwc('2022-03'),
  'swc 2023-11': withSwc('2023-11'),
  Bun: (folder) => run(folder, tool('bun'), '--no-install', 'consumer.mts'),
  Deno: (folder) =>
    run(
      folder,
      tool('deno'),
      'run',
      '--cached-only',
      '--no-lock',
      '--node-modules-dir=manual',
      'consumer.mts',
    ),
};

/** Can a field written `x = 1` be managed after a plain `new`? docs/start/setup.md says why not. */
const reachesNew = (toolchain, mode) =>
  mode === 'standard' ? !/Deno|2022/.test(toolchain) : assignsFields(toolchain, mode);

// Bun and Deno pay no heed to useDefineForClassFields, and Babel always defines a decorated field.
const assignsFields = (toolchain, mode) =>
  ({ Bun: true, Deno: false, Babel: false })[toolchain] ?? mode !== 'legacy';

export function check({ installed }) {
  for (const [toolchain, build] of Object.entries(TOOLCHAINS)) {
    for (const [mode, options] of Object.entries(MODES)) {
      test(`${toolchain}, ${mode}`, async () => {
        const config = tsconfig(['consumer.mts'], options);
        const files = { 'consumer.mts': source, 'tsconfig.json': config };
        deepEqual(JSON.parse(await build(write(installed, files), options)), {
          ...expected,
          managedAfterNew: reachesNew(toolchain, mode),
        });
      });
    }
  }
}
