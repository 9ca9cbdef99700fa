// The programs of test/nest/programs, in a new project for each version of NestJS, and
// embody/compat in a bundle.
import { equal, match } from 'node:assert/strict';
import { cpSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, test } from 'node:test';
import swc from '@swc/core';
import { buildSync } from 'esbuild';
import { node, read, root, run, scratch, TSC, tsconfig, write } from '../support.mjs';

/** Each as its own CLI would set it up. The oldest also has the oldest class-validator. */
const VERSIONS = {
  10: { swagger: 8, validator: '0.14.1', type: 'commonjs' },
  11: { swagger: 11, validator: '0.15', type: 'commonjs' },
  12: { swagger: 12, validator: '0.15', type: 'module' },
};

const FILES = [
  'compat/cases.ts',
  'support/seeds.ts',
  'guarantees/checks.ts',
  'guarantees/holders.ts',
  ...readdirSync(join(root, 'test/nest/programs')).map((name) => `nest/programs/${name}`),
];

async function project(version, { swagger, validator, type }, tarball) {
  const folder = write(join(scratch, `nest-${version}`), {
    'package.json': { private: true, type },
  });
  const nest = ['common', 'core', 'platform-express', 'platform-fastify'];
  const packages = [
    ...nest.map((name) => `@nestjs/${name}@${version}`),
    ...[`@nestjs/swagger@${swagger}`, `class-validator@${validator}`],
    ...['@apidevtools/swagger-parser@12', '@types/node@20', tarball],
  ];
  const flags = ['--no-audit', '--no-fund', '--prefer-offline', '--ignore-scripts'];
  await run(folder, 'npm', 'install', ...flags, ...packages);
  for (const file of FILES) cpSync(join(root, 'test', file), join(folder, 'src', file));
  return folder;
}

const COMPILERS = {
  tsc(folder) {
    const legacy = { experimentalDecorators: true, emitDecoratorMetadata: true };
    const lenient = { noImplicitAny: false, skipLibCheck: true, types: ['node'] };
    const sources = FILES.map((file) => `src/${file}`);
    const config = tsconfig(sources, { ...legacy, ...lenient, rootDir: 'src', outDir: 'tsc' });
    return node(write(folder, { 'tsconfig.json': config }), TSC[6]);
  },
  swc(folder, type) {
    const jsc = {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata: true },
    };
    const module = { type: type === 'module' ? 'es6' : type };
    for (const file of FILES) {
      const { code } = swc.transformSync(read(folder, 'src', file), { jsc, module });
      const path = join(folder, 'swc', file.replace(/ts$/, 'js'));
      write(dirname(path), { [basename(path)]: code });
    }
  },
};

async function runPrograms(folder, platform, names) {
  const imports = names.map((name) => `await import('./nest/programs/${name}.js');`);
  const program = `process.env.PLATFORM = '${platform}'; ${imports.join(' ')}`;
  const printed = await node(folder, '--test-reporter=spec', '--input-type=module', '-e', program);
  match(printed, /pass [1-9]\d*\n.*fail 0\n/);
}

const BUNDLED = `
  import { Exclude } from 'class-transformer';
  import { IsInt, ValidationError } from 'class-validator';
  import { instanceToPlain, validateSync } from 'embody/compat';
  class User { age = 'x'; password = 'secret'; }
  Exclude()(User.prototype, 'password');
  IsInt()(User.prototype, 'age');
  console.log(instanceToPlain(new User()), validateSync(new User())[0] instanceof ValidationError);`;

export function check({ tarball, installed }) {
  // Each build of either library has classes and metadata of its own.
  for (const field of ['module', 'es2015', 'main']) {
    test(`embody/compat, bundled by "${field}"`, async () => {
      const stdin = { contents: BUNDLED, resolveDir: installed };
      const outfile = join(installed, `compat-${field}.js`);
      buildSync({ stdin, outfile, mainFields: [field, 'main'], bundle: true, minify: true });
      equal(await node(installed, outfile), "{ age: 'x' } true\n");
    });
  }

  for (const [version, setUp] of Object.entries(VERSIONS)) {
    describe(`NestJS ${version}`, () => {
      let installed;
      for (const [compiler, compile] of Object.entries(COMPILERS)) {
        test(`${compiler}, on Express and on Fastify`, async () => {
          const folder = await (installed ??= project(version, setUp, tarball));
          await compile(folder, setUp.type);
          const built = join(folder, compiler);
          await Promise.all([
            runPrograms(built, 'express', [
              'over-http',
              'swagger',
              'same-as-nest',
              'safety',
              'guarantees',
            ]),
            runPrograms(built, 'express', ['registered']),
            runPrograms(built, 'fastify', ['over-http', 'swagger']),
          ]);
        });
      }
    });
  }
}
