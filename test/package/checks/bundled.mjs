// Bundlers get a build of their own, with a module for each source file. It must behave the same.
import { join } from 'node:path';
import { test } from 'node:test';
import { build } from 'esbuild';
import { root, runJest, write } from '../support.mjs';

const CONFIG = `
  const { projects } = require('../../jest.config.js');
  const project = projects.find(({ displayName }) => displayName === 'legacy-define, compiled');
  module.exports = {
    ...project,
    rootDir: '../..',
    testMatch: ['<rootDir>/test/{behaviour,interop}/*.test.ts'],
    moduleNameMapper: { '^embody(/compat)?$': __dirname + '/embody.cjs' },
    modulePathIgnorePatterns: [],
  };`;

export function check({ installed }) {
  test('the build for bundlers passes the tests of behaviour', async () => {
    const folder = write(join(root, '.scratch/bundled'), { 'jest.config.cjs': CONFIG });
    await build({
      stdin: {
        contents: "export * from './index.js'; export * from './compat.js';",
        resolveDir: join(installed, 'node_modules/embody/dist/esm'),
      },
      outfile: join(folder, 'embody.cjs'),
      bundle: true,
      platform: 'node',
      packages: 'external',
    });
    await runJest(join(folder, 'jest.config.cjs'));
  });
}
