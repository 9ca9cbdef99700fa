// Bundlers get a build of their own, with a module for each source file. It must behave the same.
import { join } from 'node:path';
import { test } from 'node:test';
import { buildSync } from 'esbuild';
import { node, root, write } from '../support.mjs';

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

/** The tests decorate with the CommonJS build of class-transformer. */
const alias = {
  'class-transformer/esm5/storage.js': 'class-transformer/cjs/storage.js',
  'class-transformer/esm2015/storage.js': 'class-transformer/cjs/storage.js',
};

export function check({ installed }) {
  test('the build for bundlers passes the tests of behaviour', async () => {
    const folder = write(join(root, '.scratch/bundled'), { 'jest.config.cjs': CONFIG });
    buildSync({
      stdin: {
        contents: "export * from './index.js'; export * from './compat.js';",
        resolveDir: join(installed, 'node_modules/embody/dist/esm'),
      },
      outfile: join(folder, 'embody.cjs'),
      bundle: true,
      platform: 'node',
      packages: 'external',
      alias,
    });
    const jest = join(root, 'node_modules/jest/bin/jest.js');
    await node(
      root,
      '--experimental-vm-modules',
      jest,
      '--config',
      join(folder, 'jest.config.cjs'),
    );
  });
}
