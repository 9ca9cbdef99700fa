// The files of docs/integrations/react-native.md, and every entry point that an app can use,
// bundled by Metro.
import { deepEqual, rejects } from 'node:assert/strict';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { discardHost, installHost } from '../host.mjs';
import { recipeFiles } from '../recipe.mjs';
import { here, node, read, run, write } from '../support.mjs';
import { expected } from './toolchains.mjs';

const RECIPE = [
  true,
  2030,
  { id: 1, title: 'Tea', due_at: '2030-05-01T00:00:00.000Z' },
  'MappingError: $[0].id: expected an integer, got 1.5',
];

const ENTRIES = [
  { ...expected, managedAfterNew: false },
  { name: 'Ada' },
  [{ state: 'new', at: '2030-05-01T00:00:00.000Z' }, 1, '1'],
  RECIPE,
];

const WRONG_ORDER = `
  const { overrides: [override], ...config } = require('./babel.config.js');
  const [typescript, decorators, properties] = override.plugins;
  const plugins = [decorators, properties, typescript];
  require('@babel/core').transformFileSync('consumer.ts', { ...config, plugins, configFile: false });`;

const BINARIES = { 'linux x64': 'linux64-bin', 'darwin x64': 'osx-bin' }[
  `${process.platform} ${process.arch}`
];

const reportsIn = (printed) =>
  printed
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

export function check({ tarball }) {
  describe('React Native', () => {
    let folder;

    after(() => discardHost('react-native'));

    before(async () => {
      folder = write(await installHost('react-native', tarball), {
        ...recipeFiles('docs/integrations/react-native.md'),
        'consumer.ts': read(here, 'consumer.ts'),
      });
      await Promise.all([
        node(folder, 'bundle.cjs', 'entries.js', 'default', 'all.bundle.js'),
        node(folder, 'bundle.cjs', 'recipe.js', 'hermes-stable', 'classes.bundle.js'),
      ]);
    });

    test('every entry point and the recipe run from Metro’s bundle', async () =>
      deepEqual(reportsIn(await node(folder, 'all.bundle.js')), ENTRIES));

    test('they run in Hermes', { skip: !BINARIES && 'Hermes is published for x64' }, async () => {
      const script = read(folder, 'hermes-globals.js') + read(folder, 'all.bundle.js');
      write(folder, { 'hermes.bundle.js': script });
      const hermes = join(folder, 'node_modules/hermes-engine-cli', BINARIES, 'hermes');
      deepEqual(reportsIn(await run(folder, hermes, '-w', 'hermes.bundle.js')), ENTRIES);
    });

    test('the recipe runs under the profile that leaves classes as they are', async () =>
      deepEqual(reportsIn(await node(folder, 'classes.bundle.js')), [RECIPE]));

    test('with TypeScript’s plugin last it fails as the recipe says', () =>
      rejects(node(folder, '-e', WRONG_ORDER), /'declare' fields must first be transformed/));
  });
}
