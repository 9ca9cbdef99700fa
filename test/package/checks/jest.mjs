// jest loads no ES module by default, so no condition of its environments may lead to one.
import { equal } from 'node:assert/strict';
import { test } from 'node:test';
import { installHost } from '../host.mjs';
import { node } from '../support.mjs';

const ENVIRONMENTS = {
  'jsdom, which resolves "browser"': { testEnvironment: 'jsdom' },
  'the conditions of React Native’s preset': {
    testEnvironmentOptions: { customExportConditions: ['require', 'react-native'] },
  },
};

export function check({ tarball }) {
  for (const [name, options] of Object.entries(ENVIRONMENTS)) {
    test(`jest with ${name}`, async () => {
      const folder = await installHost('jest', tarball);
      const config = JSON.stringify({ ...options, testRegex: 'conditions.cjs', watchman: false });
      const printed = await node(folder, 'node_modules/jest/bin/jest.js', '--json', '-c', config);
      equal(JSON.parse(printed).numPassedTests, 1);
    });
  }
}
