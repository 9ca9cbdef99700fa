// The jest suites that are named *.slow.test.ts, which `npm test` leaves out.
import { join } from 'node:path';
import { test } from 'node:test';
import { root, runJest, write } from '../support.mjs';

const CONFIG = `
  const { projects, ...shared } = require('../../jest.config.js');
  module.exports = {
    ...shared,
    ...projects.find(({ displayName }) => displayName === 'once'),
    rootDir: '../..',
    testMatch: ['<rootDir>/test/**/*.slow.test.ts'],
    testPathIgnorePatterns: ['/node_modules/'],
  };`;

export function check() {
  test('the slow suites pass', () => {
    const folder = write(join(root, '.scratch/slow'), { 'jest.config.cjs': CONFIG });
    return runJest(join(folder, 'jest.config.cjs'));
  });
}
