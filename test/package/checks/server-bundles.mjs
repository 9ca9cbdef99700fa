// Bundles for Node that leave some of embody's peers external, as one for a Lambda layer does.
import { deepEqual, equal, match } from 'node:assert/strict';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { build } from 'esbuild';
import { rolldown } from 'rolldown';
import { outputsOf, run, scratch, write } from '../support.mjs';

const [TRANSFORMER, VALIDATOR] = ['class-transformer', 'class-validator'];
const EXTERNALS = [[], [TRANSFORMER], [VALIDATOR], [TRANSFORMER, VALIDATOR]];
const NEST = ['@nestjs/common', '@nestjs/swagger', 'rxjs'];

const BUNDLERS = {
  esbuild: (input, outfile, { format, external }) =>
    build({ entryPoints: [input], outfile, bundle: true, platform: 'node', format, external }),
  async Rolldown(input, file, { format, external }) {
    const isExternal = (id) => external.some((name) => `${id}/`.startsWith(`${name}/`));
    const bundle = await rolldown({ input, platform: 'node', external: isExternal });
    await bundle.write({ file, format, codeSplitting: false });
  },
};

/** Bundles a program, runs it, and gives what it printed. */
async function runBundled(folder, source, { bundler = 'esbuild', ...options }) {
  const output = join(folder, options.format === 'esm' ? 'bundle.mjs' : 'bundle.cjs');
  await BUNDLERS[bundler](join(write(folder, { 'main.mjs': source }), 'main.mjs'), output, options);
  const { stdout, stderr } = await outputsOf(folder, process.execPath, output);
  return { stdout, stderr };
}

/** Each way to bundle: a format, with a set of external packages. */
const setUps = (others = []) =>
  ['cjs', 'esm'].flatMap((format) =>
    EXTERNALS.map((names) => ({ format, external: [...names, ...others] })),
  );

const titleOf = ({ format, external }) => `${format}, external: ${external.join(', ') || 'none'}`;

/** It prints `PRINTED` only if the decorators of both libraries are seen. */
const WITH_EVERY_ENTRY = `
  import { Exclude, plainToInstance } from 'class-transformer';
  import { Min, validateSync } from 'class-validator';
  import { Attr, Mapper, OmitType } from 'embody';
  import { instanceToPlain } from 'embody/compat';
  import 'embody/register';
  class User {}
  for (const key of ['id', 'age', 'pin']) Attr(Number)(User.prototype, key);
  Exclude({ toPlainOnly: true })(User.prototype, 'pin');
  Min(18)(User.prototype, 'age');
  const user = Mapper.fromJSON(OmitType(User, ['id']), { age: 20, pin: 1 });
  console.log(Mapper.toJSON(user), instanceToPlain(user));
  console.log(validateSync(plainToInstance(User, { id: 1, age: 2, pin: 1 }))[0].constraints);`;

const PRINTED = "{ age: 20 } { age: 20 }\n{ min: 'age must not be less than 18' }\n";

/** Like a server, it makes its pipe some time after it has started. */
const withPipeOf = (source) => `
  import { ValidationPipe } from '${source}';
  import { defineClass } from 'embody';
  const metatype = defineClass('Order', { count: Number });
  setTimeout(async () => {
    const pipe = new ValidationPipe({ transform: true });
    const reply = pipe.transform({ count: 'x' }, { type: 'body', metatype });
    console.log(await reply.then(() => 'accepted', (error) => error.getStatus()));
  }, 50);`;

async function nestProject(version, tarball) {
  const folder = write(join(scratch, `bundled-nest-${version}`), { 'package.json': {} });
  const packages = [`@nestjs/common@${version}`, `@nestjs/swagger@${version}`, tarball];
  const flags = ['--no-audit', '--no-fund', '--prefer-offline', '--ignore-scripts'];
  await run(folder, 'npm', 'install', ...flags, ...packages);
  return folder;
}

function checkUnderNest(version, tarball) {
  let project;
  const runIn = async (...args) =>
    runBundled(await (project ??= nestProject(version, tarball)), ...args);
  // NestJS 12 has only ES modules.
  for (const setUp of setUps(NEST).filter(({ format }) => version < 12 || format === 'esm')) {
    test(`embody/nest checks the body: ${titleOf(setUp)}`, async () => {
      const program = `import 'embody/swagger'; ${withPipeOf('embody/nest')}`;
      deepEqual(await runIn(program, setUp), { stdout: '400\n', stderr: '' });
    });

    test(`embody/register has it checked, or warns: ${titleOf(setUp)}`, async () => {
      const program = `import 'embody/register'; ${withPipeOf('@nestjs/common')}`;
      const { stdout, stderr } = await runIn(program, setUp);
      if ([TRANSFORMER, VALIDATOR].every((name) => setUp.external.includes(name)))
        equal(stdout + stderr, '400\n');
      else match(stderr, /^embody\/register has not taken hold.*leave both libraries external/);
    });
  }
}

export function check({ tarball, installed }) {
  for (const bundler of Object.keys(BUNDLERS)) {
    for (const setUp of setUps()) {
      test(`a bundle for Node works: ${bundler}, ${titleOf(setUp)}`, async () => {
        const printed = await runBundled(installed, WITH_EVERY_ENTRY, { bundler, ...setUp });
        deepEqual(printed, { stdout: PRINTED, stderr: '' });
      });
    }
  }

  for (const version of [11, 12])
    describe(`with NestJS ${version} external`, () => checkUnderNest(version, tarball));
}
