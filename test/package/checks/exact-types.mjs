// docs/tools/exact-types.md, followed in a project that has only embody, and then under each compiler.
import { equal, ok, rejects } from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { recipeFiles } from '../recipe.mjs';
import { install, node, read, root, run, scratch, TSC, tsconfig, write } from '../support.mjs';

const PAGE = 'docs/tools/exact-types.md';
const { 'package.json': scripts, ...SOURCES } = recipeFiles(PAGE);
const blocksOf = (language) =>
  read(root, PAGE).match(new RegExp(`(?<=^\`\`\`${language}\\n).*?(?=\\n\`\`\`)`, 'gms'));
const [INSTALL, WRITE, CHECK, STANDALONE] = blocksOf('sh').join('\n').split('\n');
const [EXCERPT] = blocksOf('output');

const project = (options) => ({
  ...tsconfig(undefined, { experimentalDecorators: true, noEmit: true, ...options }),
  include: ['src'],
});

const JAVASCRIPT = "exports.Row = require('embody').defineClass('Row', { at: Date });";

const FRONT_END = `import type { UserJson } from './api.js';
  export const greet = (user: UserJson): string => user.login;`;

/** The classes and calls of the jest suites, without what they need of Node and of decimal.js. */
function everyOption() {
  const source = (name) => read(root, 'test/cli/typed', name);
  return {
    'src/models.ts': source('models.ts').replace("'decimal.js'", "'./shims.js'"),
    'src/models.types.ts': source('models.types.ts'),
    'src/usage.ts': source('usage.ts').replace(
      /'(decimal.js|node:assert.strict)'/g,
      "'./shims.js'",
    ),
    'src/shims.ts': `
      export declare class Decimal { constructor(value: string | number); toString(): string }
      export declare function deepEqual(a: unknown, b: unknown): void;`,
  };
}

export function check({ tarball, installed }) {
  test('the page on exact types works as it says', async (t) => {
    const folder = await install('exact-types', tarball);
    const shell = (line) => run(folder, ...line.split(' '));
    const manifest = { ...JSON.parse(read(folder, 'package.json')), ...JSON.parse(scripts) };
    write(folder, { ...SOURCES, 'package.json': manifest, 'tsconfig.json': project() });

    await t.test('without tsx, JavaScript runs, and TypeScript says what to install', async () => {
      write(folder, { 'row.cjs': JAVASCRIPT });
      ok((await shell('npx embody types row.cjs')).includes('export type RowJson'));
      await rejects(shell(WRITE), ({ message }) => message.includes(INSTALL));
    });

    await t.test('without the file, the mistakes compile', () =>
      rejects(node(folder, TSC[6]), ({ message }) => message.match(/TS2578/g).length === 3),
    );

    await t.test('with it they do not, in either kind of package', async () => {
      await shell(INSTALL);
      await shell(WRITE);
      ok(read(folder, 'src/models.types.ts').includes(EXCERPT));
      for (const type of ['commonjs', 'module']) {
        await shell(`npm pkg set type=${type}`);
        await shell(CHECK);
        for (const tsc of Object.values(TSC)) await node(folder, tsc);
        equal(await shell('npx tsx src/main.ts'), '');
      }
    });

    await t.test('a front end needs nothing else', async () => {
      await shell(STANDALONE);
      const files = { 'page.ts': FRONT_END, 'tsconfig.json': tsconfig(['page.ts']) };
      const web = write(join(scratch, 'front-end'), files);
      cpSync(join(folder, 'web'), web, { recursive: true });
      await node(web, TSC[6]);
    });

    await t.test('each compiler can give the metadata', async () => {
      const bare = SOURCES['src/models.ts'].replace('@Attr(String, { output', '@Attr({ output');
      const options = project({ emitDecoratorMetadata: true });
      write(folder, { 'src/models.ts': bare, 'tsconfig.json': options });
      for (const tsc of Object.values(TSC)) {
        await shell(`npm install --save-dev ${join(tsc, '../..')}`);
        await shell(CHECK);
      }
    });

    await t.test('the check fails once a class has changed', async () => {
      write(folder, { 'src/models.ts': SOURCES['src/models.ts'].replace('login', 'name') });
      await rejects(shell(CHECK), /src\/models.types.ts is out of date/);
    });
  });

  for (const [version, tsc] of Object.entries(TSC)) {
    test(`the calls have their exact types under tsc ${version}`, () => {
      const files = { ...everyOption(), 'tsconfig.json': project({ declaration: true }) };
      return node(write(join(installed, `exact-types-${version}`), files), tsc);
    });
  }
}
