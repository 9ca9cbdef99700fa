import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { cwd, embody } from './embody';
import { declarationOf, install, read } from './project';

// The modules here are JavaScript, which is quicker to load. types-compiled has TypeScript.

beforeAll(() => install());

const DONE = { status: 0, stdout: '', stderr: '' };
const failure = (text: string, status = 1) => ({
  status,
  stdout: '',
  stderr: expect.stringContaining(text),
});

const moduleWith = (source: string) => `import { defineClass, t } from 'embody';\n${source}`;
const USER = moduleWith("export const User = defineClass('User', { firstName: String });");

test('--check fails until the file is written, and again once a class has changed', () => {
  const line = 'types check/user.mjs --out check/types/user.ts';
  const files = { 'check/user.mjs': USER };
  expect(embody(`${line} --check`, files)).toEqual(failure('cannot read check/types/user.ts'));
  expect(embody(line)).toEqual(DONE);
  const written = read('check/types/user.ts');
  expect(written).toContain("from '../user.mjs';");
  expect(embody(`${line} --check`)).toEqual(DONE);
  const changed = { 'check/user.mjs': USER.replace('String', 'Number') };
  expect(embody(`${line} --check`, changed)).toEqual(failure('is out of date'));
  expect(read('check/types/user.ts')).toBe(written);
});

test('the bytes depend on neither the order of the modules nor their folder', () => {
  const files = (folder: string) => ({
    [`${folder}/package.json`]: '{ "name": "shop" }',
    [`${folder}/a.mjs`]: USER,
    [`${folder}/b.cjs`]: "exports.User = require('embody').defineClass('User', { id: Number });",
  });
  embody('types one/a.mjs one/b.cjs --out one/types.ts', files('one'));
  // A pattern such as two/* also names the file that an earlier run wrote.
  const earlier = { ...files('two'), 'two/types.ts': `${read('one/types.ts')}stale` };
  embody('types two/types.ts two/b.cjs ./two/a.mjs two/b.cjs --out two/types.ts', earlier);
  const source = read('two/types.ts');
  expect(source).toBe(read('one/types.ts'));
  // Of two classes with one name, the second has its module's too.
  expect(['UserJson', 'BUserJson'].map((name) => declarationOf(name, source))).toEqual([
    '{ firstName: string; }',
    '{ id: number; }',
  ]);
});

test('--naming names the keys, and --standalone imports nothing', () => {
  const { stdout } = embody('types user.mjs --naming kebab-case --standalone', {
    'user.mjs': USER,
  });
  expect(stdout.split('\n\n').slice(1)).toEqual([
    "export type UserJson = {\n  'first-name': string;\n};",
    "export type UserInput = {\n  'first-name': string;\n};",
    "export type UserPatch = {\n  'first-name'?: string;\n};\n",
  ]);
});

test('a module may print, and leave a timer running', () => {
  const noisy = `${USER} console.log('started'); setInterval(() => {}, 1000); process.send('ready');`;
  expect(embody('types noisy.mjs', { 'noisy.mjs': noisy })).toEqual({
    status: 0,
    stdout: expect.stringMatching(/^\/\/ Written by/),
    stderr: 'started\n',
  });
});

test.each([
  ['throws', `${USER}\nthrow new Error('no database');`, /run bad.mjs: no database\n.*bad.mjs:3/],
  ['exits', `${USER} process.exit(0);`, /ended \(exit code 0\) before the modules had loaded/],
  ['has no model', 'export class Service {}', /no class that has fields.* exported by bad.mjs/],
  [
    'has classes that cannot be mapped',
    moduleWith(`
      export const A = defineClass('A', { list: () => Array });
      export const B = t.array(() => Map);`),
    /bad.mjs, export A: .*Array says too little.*bad.mjs, export B: .*Map says too little/s,
  ],
])('a module that %s gives an error, and the old file stays', (_, source, message) => {
  expect(embody('types bad.mjs --out old.ts', { 'bad.mjs': source, 'old.ts': 'old' })).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(read('old.ts')).toBe('old');
});

test.each([
  ['types', 2, 'name at least one module'],
  ['types user.mjs --check', 2, '--check needs the file'],
  ['types user.mjs --naming camel', 2, '--naming is one of "snake_case"'],
  ['types user.mjs --client', 2, '--client is for generate'],
  ['infer a.json --naming snake_case', 2, '--naming is for types'],
  ['types user.mjs --out user.mjs', 2, '--out would overwrite the module user.mjs'],
  ['types absent.ts --out new.ts', 1, 'absent.ts: '],
  ['types node_modules --out new.ts', 1, 'it is a folder'],
  ['types a.json --out new.ts', 1, 'it is no TypeScript or JavaScript'],
  ['types user.mjs --project absent.json --out new.ts', 1, 'absent.json: '],
  ['types copy/user.mjs --out new.ts', 1, 'uses another copy of embody'],
])('embody %s is refused', (line, status, text) => {
  const files = {
    'user.mjs': USER,
    'a.json': '{}',
    'copy/user.mjs': USER,
    'copy/node_modules/embody/package.json': '{}',
  };
  expect(embody(line, files)).toEqual(failure(text, status));
  expect([read('user.mjs'), existsSync(join(cwd, 'new.ts'))]).toEqual([USER, false]);
});
