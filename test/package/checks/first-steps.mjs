// What the README and the tutorial tell a new user to do, as they stand there.
import { equal, match } from 'node:assert/strict';
import { test } from 'node:test';
import { install, node, read, root, run, TSC, write } from '../support.mjs';

const blocksOf = (page, language) =>
  [...read(root, page).matchAll(/^```(\w+)\n(.*?)^```/gms)]
    .filter(([, name]) => name === language)
    .map(([, , block]) => block);

async function newProject(name, tarball) {
  const folder = await install(name, tarball);
  await run(folder, 'npm', 'pkg', 'set', 'type=module');
  return folder;
}

export function check({ tarball }) {
  test('the README’s example runs after tsc --init and the README’s lines', async () => {
    const folder = await newProject('readme', tarball);
    await node(folder, TSC[6], '--init');
    const { compilerOptions } = JSON.parse(blocksOf('README.md', 'json')[0]);
    const flags = Object.entries(compilerOptions).flatMap(([name, value]) => [`--${name}`, value]);
    write(folder, { 'main.ts': `${blocksOf('README.md', 'ts')[0]}\nconsole.log(entry.words);` });
    await node(folder, TSC[6], '--project', '.', ...flags.map(String));
    match(await node(folder, 'main.js'), /'split', 'late'/);
  });

  test('the tutorial prints what it shows', async () => {
    const page = 'docs/tutorial.md';
    const folder = await newProject('tutorial', tarball);
    await run(folder, 'npm', 'install', '--no-audit', '--prefer-offline', '@types/node@20');
    write(folder, {
      'tsconfig.json': blocksOf(page, 'json')[0],
      'main.ts': blocksOf(page, 'ts').join('\n'),
    });
    await node(folder, TSC[7]);
    equal(await node(folder, 'main.js'), blocksOf(page, 'output').join(''));
  });
}
