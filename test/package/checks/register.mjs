// embody/register under other frameworks and in bundles, and NestJS's mapped types for GraphQL.
import { equal, match } from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { buildSync } from 'esbuild';
import { here, node, run, scratch, TSC, tsconfig, write } from '../support.mjs';

const PACKAGES = [
  ...['@nestjs/common@11', '@nestjs/core@11', '@nestjs/platform-express@11', '@nestjs/graphql@13'],
  ...['nestjs-i18n@10', 'routing-controllers@0.11', 'type-graphql@2.0.0-rc.2', 'graphql@16'],
  ...['class-validator@0.14', 'express@4', 'body-parser', 'multer', '@types/node@20'],
];

const BUNDLED = `
  import { plainToInstance } from 'class-transformer';
  import { validateSync } from 'class-validator';
  import { defineClass } from 'embody';
  const User = defineClass('User', { age: Number });
  console.log(validateSync(plainToInstance(User, { age: 'x' }), { forbidUnknownValues: false }).length);`;

export function check({ tarball, installed }) {
  function bundled(name, contents, field) {
    const outfile = join(installed, `${name}.js`);
    const stdin = { contents, resolveDir: installed };
    buildSync({ stdin, outfile, mainFields: [field, 'main'], bundle: true, minify: true });
    return outfile;
  }

  for (const field of ['module', 'es2015', 'main']) {
    test(`embody/register takes hold within a bundle by "${field}"`, async () => {
      const program = bundled(`register-${field}`, `import 'embody/register'; ${BUNDLED}`, field);
      equal(await node(installed, program), '1\n');
    });
  }

  test('preloaded, it says that it cannot reach into a bundle', async () => {
    const program = `console.warn = console.log; require(${JSON.stringify(bundled('unregistered', BUNDLED, 'module'))})`;
    match(
      await node(installed, '-r', 'embody/register', '-e', program),
      /^embody\/register has not taken hold/,
    );
  });

  test('routing-controllers, type-graphql, nestjs-i18n and @nestjs/graphql', async () => {
    const legacy = { experimentalDecorators: true, emitDecoratorMetadata: true };
    const config = tsconfig(['frameworks.ts'], {
      ...legacy,
      strict: false,
      skipLibCheck: true,
      types: ['node'],
    });
    const folder = write(join(scratch, 'frameworks'), {
      'package.json': { private: true },
      'tsconfig.json': config,
    });
    await run(
      folder,
      'npm',
      'install',
      '--no-audit',
      '--no-fund',
      '--prefer-offline',
      '--ignore-scripts',
      ...PACKAGES,
      tarball,
    );
    cpSync(join(here, 'frameworks.ts'), join(folder, 'frameworks.ts'));
    await node(folder, TSC[6]);
    match(
      await node(folder, '-r', 'embody/register', '--test-reporter=spec', 'frameworks.js'),
      /pass 4\n.*fail 0\n/,
    );
  });
}
