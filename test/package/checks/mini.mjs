// `embody/mini` in real bundles: how large they are, and that nothing in them is silently missing.
import { equal, match, ok } from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { build } from 'vite';
import { bundle, gzippedBytes, MINI_MODELS } from '../../support/bundle.mjs';
import { node, write } from '../support.mjs';

/** These only catch a feature that leaks into every bundle. They are no target. */
const LIMITS = [21_500, 28_000];
const PRINTED =
  '{"title":"a","at":"2022-08-20T00:00:00.000Z","ids":[1],"state":"new","child":{"name":"b"}}\n';

async function withVite(source, installed) {
  const root = write(join(installed, 'vite'), {
    'main.ts': source,
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true } },
  });
  const { output } = await build({
    root,
    configFile: false,
    logLevel: 'error',
    build: { write: false, rolldownOptions: { input: join(root, 'main.ts') } },
  });
  return output[0].code;
}

const BUNDLERS = {
  'esbuild, legacy decorators': (source, resolveDir) => bundle(source, { resolveDir }),
  'esbuild, standard decorators': (source, resolveDir) =>
    bundle(source, { resolveDir, legacy: false }),
  Vite: withVite,
};

/** For each option that needs a feature: a field, a call's options, what the program prints, and a class's options. */
const NEEDS_IMPORT = {
  coercion: ['@Attr(Date) n!: Date', "{ n: '20 Aug 2022' }, { coerce: true }", /2022-08-20/],
  lossless: ['@Attr(Number) n!: number', '{ x: 0, n: 1 }, { lossless: true }', /{"x":0,"n":1}/],
  managed: ['@Attr(Number, { readonly: true }) n!: number', '{ n: 1 }', /{"n":1}/],
  'unknown-keys': ['@Attr(Number) n!: number', "{ n: 1, x: 0 }, { unknownKeys: 'keep' }", /"x":0/],
  prototype: ['@Attr(Number) n!: number', '{ n: 1 }', /{"n":1}/, "{ accessors: 'prototype' }"],
  args: ['constructor(readonly n: number) {}', '{ n: 1 }', /{"n":1}/, '{ args: { n: Number } }'],
  immutable: ['@Attr(Number) n!: number', '{ n: 1 }', /{"n":1}/, '{ immutable: true }'],
  transparent: ['@Attr(Number) n!: number', '1', /^1\n/, '{ transparent: true }'],
  binary: ['@Attr(Uint8Array) n!: Uint8Array', "{ n: 'AQ==' }", /{"n":"AQ=="}/],
  cycles: ['@Attr(Number) n!: number', "{ n: 1 }, { cycles: 'omit' }", /{"n":1}/],
  'ignore-case': ['@Attr(Number) n!: number', '{ N: 1 }, { ignoreCase: true }', /{"n":1}/],
  'omit-defaults': ['@Attr(Number) n = 1', '{}', /^{}/, '{ omitDefaults: true }'],
  layout: ['@Attr(t.record(Number), { rest: true }) all!: object', '{ n: 1 }', /{"n":1}/],
  output: ['@Attr(Number) n!: number', '{ n: 1 }, { omitNull: true }', /{"n":1}/],
  rules: ['@Attr(Number, { rules: [Min(2)] }) n!: number', '{ n: 1 }', /must not be less than 2/],
};

const programWith = (field, call, options = '') => `
  import { Min } from 'class-validator';
  import { Attr, fromJSON, Model, t, toJSON } from 'embody/mini';
  @Model(${options}) class Row { ${field}; }
  try {
    console.log(JSON.stringify(toJSON(fromJSON(Row, ${call}))));
  } catch (error) {
    console.log(String(error));
  }`;

const OTHER_TYPES = `
  import { fromJSON, t, toJSON } from 'embody/mini';
  const type = t.map(t.union(t.int, t.date({ format: 'unix' }), t.unknown));
  console.log(JSON.stringify(toJSON(fromJSON(type, { a: 1, b: [2] }), { type })), fromJSON(t.int, 3));`;

export function check({ installed }) {
  const runBundle = (code) => node(write(installed, { 'bundle.mjs': code }), 'bundle.mjs');

  for (const [bundler, make] of Object.entries(BUNDLERS)) {
    for (const [index, [name, source]] of Object.entries(MINI_MODELS).entries()) {
      test(`${name}: ${bundler}`, async () => {
        const code = await make(source, installed);
        equal(await runBundle(code), PRINTED);
        // Standard decorators add a kilobyte of the compiler's own, and Vite minifies less.
        const limit = LIMITS[index] + (bundler.includes('legacy') ? 0 : 1500);
        ok(gzippedBytes(code) <= limit, `${gzippedBytes(code)} bytes`);
      });
    }

    test(`every type of embody/mini works: ${bundler}`, async () =>
      equal(await runBundle(await make(OTHER_TYPES, installed)), '{"a":1,"b":[2]} 3\n'));

    for (const [feature, [field, call, printed, options]] of Object.entries(NEEDS_IMPORT)) {
      test(`an option names embody/mini/${feature}, and works with it: ${bundler}`, async () => {
        const program = programWith(field, call, options);
        const line = `import 'embody/mini/${feature}'`;
        const refusal = await runBundle(await make(program, installed));
        match(refusal, new RegExp(`^DefinitionError: .*Add ${line}`, 's'));
        match(await runBundle(await make(`${line};${program}`, installed)), printed);
      });
    }
  }
}
