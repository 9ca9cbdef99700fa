import { equal, match } from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';

import {
  here,
  install,
  node,
  read,
  root,
  run,
  scratch,
  TSC,
  tsconfig,
  write,
} from '../support.mjs';

const [, example] = /^```ts\n(.*?)^```/ms.exec(read(root, 'README.md'));

const BOTH_WAYS = `
  import { deepEqual } from 'node:assert/strict';
  import { createRequire } from 'node:module';
  const require = createRequire(import.meta.url);
  for (const entry of ['', '/core', '/mini', '/mini/t', '/compat', '/schema', '/remote', '/graph']) {
    deepEqual({ ...(await import('embody' + entry)) }, { ...require('embody' + entry) });
  }
  const Row = require('embody/core').defineClass('Row', { at: Date });
  console.log((await import('embody')).Mapper.fromJSON(Row, { at: '2022-08-20' }).at.getUTCFullYear());`;

const LOADED_LATE = `
  const { defineClass, Mapper } = require('embody');
  Mapper.fromJSON(defineClass('Row', { at: Date }), { at: '2022-08-20' });
  console.log(Object.keys(require.cache).some((file) => /\\/class-(transformer|validator)\\//.test(file)));
  class Account {}
  require('class-transformer').Exclude({ toPlainOnly: true })(Account.prototype, 'password');
  require('class-validator').IsEmail()(Account.prototype, 'email');
  console.log(Mapper.stringify(Mapper.fromJSON(Account, { email: 'a@example.com', password: 'x' })));
  console.log(Mapper.tryFromJSON(Account, { email: 'x' }).error.issues[0].message);`;

const SLOW_CHUNKS = `
  for (const entry of ['', '/mini', '/compat', '/client', '/schema', '/remote']) require('embody' + entry);
  const chunks = Object.values(require.cache).filter(({ path }) => path.endsWith('chunks'));
  const slow = chunks.filter(({ exports }) => !%HasFastProperties(exports));
  console.log(chunks.length > 1, slow.map(({ id }) => id));`;

async function tryAsNewUser(folder) {
  const program = `${example}\nconsole.log(JSON.stringify(entry));`;
  write(folder, {
    'example.mts': program,
    'example.cts': program,
    'both.mjs': BOTH_WAYS,
    'sample.json': { id: 1 },
    'tsconfig.json': tsconfig(['example.mts', 'example.cts']),
  });
  await node(folder, TSC[6]);
  for (const file of ['example.mjs', 'example.cjs'])
    match(await node(folder, file), /"entry_id":7/);
  equal(await node(folder, 'both.mjs'), '2022\n');
  match(await run(folder, 'npx', '--no', 'embody', 'infer', 'sample.json'), /class Root/);
}

/** A repository of the files as they are now, committed or not. */
async function repository() {
  const folder = join(scratch, 'repository');
  const skipped = ['node_modules', 'dist', '.git', '.scratch'];
  cpSync(root, folder, { recursive: true, filter: (path) => !skipped.includes(basename(path)) });
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Test']]) {
    await run(folder, 'git', ...args);
  }
  return `git+${pathToFileURL(folder)}`;
}

const loadedBy = (folder, entry) =>
  node(folder, '-p', `require('${entry}'), Object.keys(require.cache).join()`);

export function check({ tarball, installed: folder }) {
  test('from npm pack, the README’s example runs through import and require', () =>
    tryAsNewUser(folder));

  test('from a git URL too', async () =>
    tryAsNewUser(await install('from-git', await repository())));

  test('what embody returns can be exported from a library', () =>
    node(
      write(folder, {
        'library.mts': read(here, 'library.ts'),
        'tsconfig.json': tsconfig(['library.mts'], { declaration: true }),
      }),
      TSC[6],
    ));

  test('publint is clean', () => run(root, 'npx', '--no', '--', 'publint', '--strict', tarball));

  test('attw is clean', () => run(root, 'npx', '--no', '--', 'attw', tarball));

  test('each entry point loads only what it needs', async () => {
    const libraries = async (entry) =>
      [...new Set((await loadedBy(folder, entry)).match(/(?<=\/)(class-\w+|ajv|yaml)(?=\/)/g))]
        .sort()
        .join();
    equal(await libraries('embody/schema'), 'ajv,yaml');
    for (const entry of ['', '/core', '/mini', '/remote', '/graph']) {
      equal(await libraries(`embody${entry}`), '');
    }
  });

  test('V8 keeps no chunk’s exports in a dictionary, which would slow each call into it', async () => {
    equal(await node(folder, '--allow-natives-syntax', '-e', SLOW_CHUNKS), 'true []\n');
  });

  test('class-transformer and class-validator are read whenever a program loads them', async () => {
    const printed = await node(write(folder, { 'late.cjs': LOADED_LATE }), 'late.cjs');
    equal(printed, 'false\n{"email":"a@example.com"}\nemail must be an email\n');
  });

  test('a stack trace leads to the source', async () => {
    const program = `try { require('embody').Mapper.fromJSON(Date, 1) } catch (e) { console.log(e.stack) }`;
    match(await node(folder, '--enable-source-maps', '-e', program), /src\/engine\/run\.ts:\d+/);
  });
}
