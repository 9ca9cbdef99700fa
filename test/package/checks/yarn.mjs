// Yarn's Plug'n'Play installs no peers, and throws when a package asks for one that is not listed.
import { equal, rejects } from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { installHost } from '../host.mjs';
import { node, scratch, write } from '../support.mjs';

const SETTINGS = `
enableNetwork: false
enableGlobalCache: false
enableImmutableInstalls: false
enableMirror: false
pnpEnableEsmLoader: true
pnpFallbackMode: none
`;

const MODEL = `
  const Row = defineClass('Row', { id: Number, at: Date });
  console.log(Mapper.stringify(Mapper.fromJSON(PickType(Row, ['at']), { at: '2022-08-20' })));`;

const ACCOUNT = `
  class Account { email = 'a@example.com'; password = 'secret'; }
  require('class-transformer').Expose()(Account.prototype, 'email');
  require('class-transformer').Exclude()(Account.prototype, 'password');
  exports.Account = Account;`;

const writing = (source) => `
  import { Mapper } from 'embody';
  import { Account } from '${source}';
  console.log(Mapper.stringify(new Account()));`;

const FILES = {
  'model.cjs': `const { defineClass, Mapper, PickType } = require('embody'); ${MODEL}`,
  'model.mjs': `import { defineClass, Mapper, PickType } from 'embody'; ${MODEL}`,
  'account.cjs': ACCOUNT,
  'own.mjs': writing('./account.cjs'),
  'borrowed.mjs': writing('accounts'),
  'two-copies.mjs': `import 'more-accounts'; ${writing('accounts')}`,
};

export function check({ tarball, installed }) {
  // Yarn takes every package from what npm has installed, so it needs no registry.
  const modules = join(installed, 'node_modules');
  const copyOf = (name) => `file:${join(modules, name)}`;
  const resolutions = Object.fromEntries(
    readdirSync(modules)
      .filter((name) => !/^(\.|@|embody$|class-transformer$)/.test(name))
      .map((name) => [name, copyOf(name)]),
  );

  function library(name, transformer) {
    const manifest = { name, dependencies: { 'class-transformer': transformer } };
    return `file:${write(join(scratch, name), { 'package.json': manifest, 'index.js': ACCOUNT })}`;
  }

  /** Gives a function that runs a file of the project. */
  async function project(name, dependencies) {
    const yarn = join(await installHost('yarn'), 'node_modules/@yarnpkg/cli-dist/bin/yarn.js');
    const folder = write(join(scratch, `yarn-${name}`), {
      ...FILES,
      '.yarnrc.yml': `${SETTINGS}globalFolder: ${JSON.stringify(join(scratch, 'yarn'))}`,
      'yarn.lock': '',
      'package.json': { dependencies: { embody: `file:${tarball}`, ...dependencies }, resolutions },
    });
    await node(folder, yarn, 'install');
    return (file) => node(folder, yarn, 'node', file);
  }

  test('Yarn PnP: a model works with neither peer listed', async () => {
    const runFile = await project('bare', {});
    for (const file of ['model.cjs', 'model.mjs']) {
      equal(await runFile(file), '{"at":"2022-08-20T00:00:00.000Z"}\n');
    }
  });

  test('Yarn PnP: @Exclude holds when the project lists class-transformer', async () => {
    const runFile = await project('listed', { 'class-transformer': copyOf('class-transformer') });
    equal(await runFile('own.mjs'), '{"email":"a@example.com"}\n');
  });

  test('Yarn PnP: @Exclude holds, or embody refuses, when only dependencies list it', async () => {
    const runFile = await project('borrowed', {
      accounts: library('accounts', copyOf('class-transformer')),
      'more-accounts': library('more-accounts', `portal:${join(modules, 'class-transformer')}`),
    });
    equal(await runFile('borrowed.mjs'), '{"email":"a@example.com"}\n');
    await rejects(runFile('two-copies.mjs'), /DefinitionError: .*an @Exclude could be missed/);
  });
}
