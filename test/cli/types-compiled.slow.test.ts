import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { cwd, embody, write } from './embody';
import { declarationOf, install, read } from './project';

beforeAll(() => install());

function run(folder: string, tool: string, ...args: string[]) {
  const command = [require.resolve(tool), ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd: folder });
  return { status, printed: `${stdout}${stderr}` };
}

const PASSES = { status: 0, printed: '' };
const compile = (folder: string, ...flags: string[]) => run(folder, 'typescript/bin/tsc', ...flags);

const STRICT = { target: 'es2022', module: 'nodenext', strict: true, noEmit: true };
const tsconfig = (options = {}, others = {}) =>
  JSON.stringify({
    compilerOptions: { ...STRICT, skipLibCheck: true, types: [], ...options },
    ...others,
  });

const inFolder = (folder: string, files: Record<string, string>) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

/** Writes `files` into a folder, and runs the command there with `--out types.ts`. */
function typesIn(folder: string, line: string, files: Record<string, string>) {
  const words = line.split(' ').map((word) => (/\.\w+$/.test(word) ? `${folder}/${word}` : word));
  return embody(`types ${words.join(' ')} --out ${folder}/types.ts`, inFolder(folder, files));
}

function jsonOf(name: string, ...[folder, ...rest]: Parameters<typeof typesIn>) {
  expect(typesIn(folder, ...rest)).toMatchObject({ status: 0, stderr: '' });
  return declarationOf(`${name}Json`, read(`${folder}/types.ts`));
}

describe('the calls', () => {
  const typed = join(__dirname, 'typed');

  test('are typed as typed/usage.ts says, and what compiles there runs', () => {
    expect(compile(typed)).toEqual(PASSES);
    expect(run(typed, 'tsx/cli', 'usage.ts')).toEqual(PASSES);
  });

  test('are typed so under exactOptionalPropertyTypes too, which tsc --init sets', () => {
    expect(compile(typed, '--exactOptionalPropertyTypes')).toEqual(PASSES);
  });

  test('keep their types for classes that the file does not have', () => {
    const files = ['../../project/typings.mts', 'models.types.ts'];
    const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --experimentalDecorators';
    const target = '--target es2022 --module node20 --types node';
    expect(compile(typed, ...`${flags} ${target}`.split(' '), ...files)).toEqual(PASSES);
  });

  test('still take what they took, in a program without the file', () => {
    const source = `import { Attr, Mapper, type MapperOptions } from 'embody';
      class User { @Attr(String) login!: string }
      declare module 'embody' { interface Mapper { extra?: number } }
      export class Logging extends Mapper {
        override patch<T extends object>(instance: T, json: unknown, options?: MapperOptions): T {
          return super.patch(instance, json, options);
        }
      }
      export const write = (users: User[]): Record<string, unknown>[] => Mapper.toJSON<User[]>(users);
      export const send = <T extends object>(value: T) => String(Mapper.toJSON(value));
      export const make = <T extends object>(type: new () => T) => Mapper.create(type, {});
      export let mapper = new Mapper({ naming: 'snake_case' });
      mapper = new Mapper({ omitNull: true });
      const { patch } = Mapper;
      const args: Parameters<typeof patch> = [Mapper.create<User>(User), { logni: 'a' }];
      mapper.toJSON(patch(...args) as User).anything;`;
    const files = { 'tsconfig.json': tsconfig({ declaration: true }), 'main.ts': source };
    write(inFolder('without', files));
    expect(compile(join(cwd, 'without'))).toEqual(PASSES);
  });

  test('follow the naming, with a file for each', () => {
    const files = {
      'tsconfig.json': tsconfig(),
      'user.ts': `import { Attr } from 'embody';
        export class User { @Attr(String) firstName!: string }`,
      'usage.ts': `import { Mapper } from 'embody';
        import { User } from './user.js';
        const snake = new Mapper({ naming: 'snake_case' });
        const user = snake.create(User, { firstName: 'a' });
        Mapper.toJSON(user).firstName.length;
        Mapper.toJSON(user, { naming: 'snake_case' }).first_name.length;
        snake.toJSON(snake.patch(user, { first_name: 'b' })).first_name.length;
        (mapper: Mapper<{ naming: 'snake_case' }> = snake) => mapper.toJSON(user).first_name.length;
        // @ts-expect-error
        snake.patch(user, { firstName: 'b' });
        // @ts-expect-error
        Mapper.patch(user, { first_name: 'b' });`,
    };
    typesIn('naming', 'user.ts', files);
    embody('types naming/user.ts --naming snake_case --out naming/snake.ts');
    expect(compile(join(cwd, 'naming'))).toEqual(PASSES);
  });
});

describe('the project’s tsconfig file is followed', () => {
  /** The decorator throws unless it is called as a legacy one. */
  const LEGACY = `import { Attr } from 'embody';
    const Legacy = (_: object, key: string) => void key.toUpperCase();
    export class Row { @Legacy @Attr(Number) id!: number }`;
  const ROW = '{ id: number; }';
  const legacy = tsconfig({ experimentalDecorators: true });

  test('through extends and paths, also for a file that is only imported', () => {
    const files = {
      'base/tsconfig.json': tsconfig({
        experimentalDecorators: true,
        paths: { '@lib/*': ['../lib/*'] },
      }),
      'tsconfig.json': '{ "extends": "./base/tsconfig.json", /* a comment */ "include": ["src"] }',
      'lib/row.ts': LEGACY,
      'src/index.ts': "export * from '@lib/row';",
    };
    expect(jsonOf('Row', 'paths', 'src/index.ts', files)).toBe(ROW);
  });

  test('through references', () => {
    const files = {
      'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
      'tsconfig.app.json': legacy,
      'row.ts': LEGACY,
    };
    expect(jsonOf('Row', 'references', 'row.ts', files)).toBe(ROW);
  });

  test('or the one that --project names, which modules of two projects need', () => {
    const files = {
      'a/tsconfig.json': tsconfig(),
      'a/index.ts': "export * from '../b/row';",
      'b/tsconfig.json': legacy,
      'b/row.ts': LEGACY,
    };
    expect(typesIn('two', 'a/index.ts', files).stderr).toContain('cannot run two/a/index.ts');
    expect(typesIn('two', 'a/index.ts b/row.ts', {}).stderr).toContain('Choose one with --project');
    expect(jsonOf('Row', 'two', 'a/index.ts --project b/tsconfig.json', {})).toBe(ROW);
  });

  describe.each(['commonjs', 'module'])('with emitDecoratorMetadata, in a %s package', (type) => {
    const files = {
      'package.json': JSON.stringify({ type }),
      'tsconfig.json': tsconfig({ experimentalDecorators: true, emitDecoratorMetadata: true }),
      'kind.ts': "export enum Kind { A = 'a' }",
      'row.ts': `import { Attr } from 'embody';
        import { Kind } from './kind.js';
        import type { Gone } from './types.js';
        export class Row { @Attr() id!: number; @Attr() kind!: Kind; gone?: Gone }`,
    };

    test('a field has the type that tsc emits, although the project has a type error', () => {
      expect(jsonOf('Row', type, 'row.ts', files)).toBe('{ id: number; kind: string; }');
    });

    test('a syntax error is reported', () => {
      const { status, stderr } = typesIn(type, 'row.ts', { ...files, 'row.ts': 'class Row {' });
      expect([status, stderr]).toEqual([1, expect.stringMatching(/row.ts\(1,12\): error TS1005/)]);
    });
  });
});

test('odd names, default exports and text that looks like code give a file that compiles', () => {
  const files = {
    'odd/tsconfig.json': tsconfig({ allowJs: true, noUnusedLocals: true, isolatedModules: true }),
    'odd/class.mjs': `import { defineClass, t } from 'embody';
      const text = '*/ export const run = 1; /* \\u2028 @ts-nocheck';
      const Hidden = defineClass(text, { [text]: t.enum([text]) }, { description: text });
      const Odd = defineClass('Odd', { hidden: { type: Hidden, description: text } });
      export { Odd as 'a b', Odd as Record, Odd as Date, Odd as Infer, Odd as delete };
      export default defineClass('Main', { at: Date, odd: Odd });`,
    "odd/it's-1.cjs": "module.exports = require('embody').defineClass('Whole', { id: Number });",
  };
  embody("types odd/class.mjs odd/it's-1.cjs --out odd/types.mts", files);
  const source = read('odd/types.mts');
  expect(declarationOf('WholeJson', source)).toBe('{ id: number; }');
  expect(declarationOf('MainJson', source)).toBe('{ at: string; odd: DateJson; }');
  const emit = '--noEmit false --outDir out --removeComments'.split(' ');
  expect(compile(join(cwd, 'odd'), ...emit)).toEqual(PASSES);
  expect(read('odd/out/types.mjs')).toBe('export {};\n');
});
