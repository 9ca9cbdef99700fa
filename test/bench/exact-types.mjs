// node test/bench/exact-types.mjs: only this part of the benchmark, after `npm run build`.
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { duration, figure, table } from './report.mjs';
import { median, shuffled } from './timing.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));
/** Within the project, where `embody` is found by its own name. */
const folder = join(root, '.scratch', `bench-types-${process.pid}`);
const CLASSES = 300;
const ROUNDS = 5;

/** Ten fields. All classes share some names, and each holds earlier classes. */
function modelSource(index) {
  const [child, item] = [index >> 1, index >> 2].map((each) => (index ? `Model${each}` : 'Leaf'));
  return `
    @Model({ naming: 'snake_case', description: 'The model number ${index}.' })
    export class Model${index} {
      @Attr(t.int, { input: false }) id?: number;
      @Attr(String) displayName!: string;
      @Attr(Date) createdAt!: Date;
      @Attr(Date, { nullable: true }) deletedAt: Date | null = null;
      @Attr(t.enum(['draft', 'live']), { default: 'draft' }) state!: 'draft' | 'live';
      @Attr([String]) tags: string[] = [];
      @Attr(Number) amount${index % 20}!: number;
      @Attr(String, { optional: true }) note${index}?: string;
      @Obj(${child}, { optional: true }) parent?: ${child};
      @Obj([${item}]) items: ${item}[] = [];
    }`;
}

const callsSource = (index) => `
  export function use${index}(parent: models.Model${index}['parent']) {
    const props = { displayName: 'a', createdAt: new Date(), amount${index % 20}: 1 };
    const model = Mapper.create(models.Model${index}, { ...props, state: 'live', parent });
    Mapper.patch(model, { display_name: 'b', tags: ['c'], parent: { display_name: 'd' } });
    return Mapper.toJSON(model).created_at;
  }`;

const forEachClass = (source) => Array.from({ length: CLASSES }, (_, index) => source(index));

const SOURCES = {
  'models.ts': [
    "import { Attr, Model, Obj, t } from 'embody';",
    "@Model({ naming: 'snake_case' }) class Leaf { @Attr(String) displayName!: string }",
    ...forEachClass(modelSource),
  ],
  'calls.ts': [
    "import { Mapper } from 'embody';",
    "import * as models from './models.js';",
    ...forEachClass(callsSource),
  ],
};

const PROGRAMS = {
  'The classes alone': ['models.ts'],
  'With `create`, `patch` and `toJSON` called for each': ['models.ts', 'calls.ts'],
};

/** The least that the compiler can be asked to do, so that the file's share is at its largest. */
const compilerOptions = {
  target: 'es2022',
  module: 'nodenext',
  experimentalDecorators: true,
  strict: true,
  skipLibCheck: true,
  types: [],
  noEmit: true,
};

/** Makes a process print the microseconds of CPU time that it took, which a busy machine changes little. */
const TIMER = `process.on('exit', () => {
  const { user, system } = process.cpuUsage();
  require('node:fs').writeSync(1, String(user + system));
});`;

const node = (...args) => execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });

/** The nanoseconds that tsc takes. It throws if the files do not compile. */
function timeToCompile(files) {
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  return 1000 * node('--require', './timer.cjs', join(root, 'node_modules/typescript/bin/tsc'));
}

function compare(files) {
  const sides = Object.entries({ before: files, after: [...files, 'models.types.ts'] });
  const rounds = Array.from({ length: ROUNDS }, () =>
    Object.fromEntries(shuffled(sides).map(([side, list]) => [side, timeToCompile(list)])),
  );
  return {
    before: median(rounds.map(({ before }) => before)),
    ratio: median(rounds.map(({ before, after }) => after / before)),
  };
}

function measure() {
  for (const [name, lines] of Object.entries(SOURCES))
    writeFileSync(join(folder, name), lines.join('\n'));
  writeFileSync(join(folder, 'timer.cjs'), TIMER);
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  node(join(root, 'dist/cjs/cli/main.js'), 'types', 'models.ts', '--out', 'models.types.ts');
  const rows = Object.entries(PROGRAMS).map(([name, files]) => ({ name, ...compare(files) }));
  table(
    `The CPU time of tsc, with ${CLASSES} classes of 10 fields`,
    ['', 'without the file of `embody types`', 'with it'],
    rows.map(({ name, before, ratio }) => [name, duration(before), `${figure(ratio)}×`]),
  );
  return rows.map(({ ratio }) => ratio);
}

/** Gives tsc's time with the file over its time without, for each program. */
export function reportExactTypes() {
  mkdirSync(folder, { recursive: true });
  try {
    return measure();
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) reportExactTypes();
