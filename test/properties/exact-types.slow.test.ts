import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Mapper } from 'embody';
import fc from 'fast-check';
import { expectEnough, seeded } from '../support/seeds';
import { classes, type Features, placesIn, type Shape } from './shapes';

// `embody types` runs on generated classes, and tsc then judges documents against what it wrote.

const root = resolve(__dirname, '../..');
const folder = join(root, '.scratch', `exact-types-${process.pid}`);
beforeAll(() => mkdirSync(folder, { recursive: true }));
afterAll(() => rmSync(folder, { recursive: true }));

/** How many classes go through the command and the compiler at once. */
const BATCH = 150;

/** The compiler is to take `value` as this side of its class, or to refuse it. */
interface Claim {
  side: 'Json' | 'Input' | 'Props' | 'Patch';
  value: unknown;
  compiles: boolean;
}

const fits = (side: Claim['side'], value: unknown): Claim => ({ side, value, compiles: true });

/** Writes the types of the classes that this sample gives. The command's process makes them again. */
function writeTypes(features: Features, sample: { seed: number; numRuns: number }): void {
  const names = Array.from({ length: sample.numRuns }, (_, index) => `C${index}`);
  const module = `
    const { classes } = require('../../test/properties/shapes.ts');
    const shapes = require('fast-check').sample(classes(${JSON.stringify(features)}), ${JSON.stringify(sample)});
    shapes.forEach(({ type }, index) => (exports['C' + index] = type));`;
  writeFileSync(join(folder, 'models.cjs'), module);
  const declared = names.map((name) => `export declare class ${name} { private own }`);
  writeFileSync(join(folder, 'models.d.cts'), declared.join('\n'));
  const command = [join(root, 'dist/cjs/cli/main.js'), 'types', 'models.cjs', '--out', 'types.ts'];
  execFileSync(process.execPath, command, { cwd: folder });
}

const jsonOf = (value: unknown) => JSON.stringify(value).replaceAll('\u2028', '\\u2028');

/** An expression of the value's type. */
function sourceOf(value: any): string {
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return jsonOf(value);
  if (Array.isArray(value)) return `[${value.map(sourceOf)}]`;
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (kind !== 'Object') return `(null! as ${kind})`;
  return `{${Object.entries(value).map(([key, each]) => `${jsonOf(key)}:${sourceOf(each)}`)}}`;
}

/**
 * In a record, the compiler takes `constructor` and `toString` for the members of Object. So it widens
 * a literal or a tuple under such a key, which then fits no type that has one.
 */
const isWidened = (value: unknown, { text }: Shape) =>
  /(record|map)\(/.test(text) &&
  placesIn(value).some(([, key]) => key === 'constructor' || key === 'toString');

/** The first line of each error, by the number of its line in `claims.ts`. Any other file's is at 0. */
function compile(lines: string[]): Map<number, string> {
  writeFileSync(join(folder, 'claims.ts'), lines.join('\n'));
  const flags =
    '--ignoreConfig --noEmit --strict --skipLibCheck --module node20 --target es2022 --types node';
  const { stdout } = spawnSync(
    process.execPath,
    [require.resolve('typescript/bin/tsc'), ...flags.split(' '), 'claims.ts'],
    { cwd: folder, encoding: 'utf8', maxBuffer: Infinity },
  );
  const errors = stdout.split('\n').filter((line) => /^\S/.test(line));
  return new Map(errors.map((line) => [Number(/^claims\.ts\((\d+)/.exec(line)?.[1] ?? 0), line]));
}

/** Holds the compiler to the claims about some documents of each class, and gives them all. */
function check(features: Features, claimsFor: (shape: Shape, json: any) => Claim[]): Claim[] {
  const { seed, numRuns } = seeded(35, 60);
  const all: Claim[] = [];
  for (let done = 0; done < numRuns; done += BATCH) {
    const sample = { seed: seed + done, numRuns: Math.min(BATCH, numRuns - done) };
    writeTypes(features, sample);
    const claims = fc.sample(classes(features), sample).flatMap((shape, index) =>
      fc
        .sample(shape.json, { seed: sample.seed, numRuns: 3 })
        .flatMap((json) => claimsFor(shape, json))
        .filter(({ value }) => !isWidened(value, shape))
        .map((claim) => ({ ...claim, type: `C${index}${claim.side}`, shape: shape.text })),
    );
    const errors = compile([
      "import type * as types from './types.js';",
      ...claims.map(({ type, value }, at) => `const v${at}: types.${type} = ${sourceOf(value)};`),
    ]);
    const wrong = claims
      .map((claim, at) => ({ ...claim, value: sourceOf(claim.value), error: errors.get(at + 2) }))
      .filter(({ compiles, error }) => compiles === !!error)
      .sort((a, b) => a.shape.length - b.shape.length);
    expect({ ...sample, other: errors.get(0), wrong: wrong.slice(0, 2) }).toEqual({
      ...sample,
      wrong: [],
    });
    all.push(...claims);
  }
  return all;
}

const ADMIN = { groups: ['admin'] };

test('what toJSON writes compiles as the class’s Json, in a group or out of it', () => {
  const features = { loose: true, functions: true, hidden: true, wide: true, guarded: true };
  const claims = check(features, ({ type }, json) => {
    const read = Mapper.tryFromJSON(type, json, { ...ADMIN, force: true });
    if (!read.ok) return [];
    return [ADMIN, {}].map((options) => fits('Json', Mapper.toJSON(read.value, options)));
  });
  expectEnough(claims.length, 250);
});

test('a document compiles as the class’s Input, and as its Patch', () => {
  const claims = check({ functions: true, hidden: true, wide: true }, ({ type }, json) =>
    Mapper.tryFromJSON(type, json).ok ? [fits('Input', json), fits('Patch', json)] : [],
  );
  expectEnough(claims.length, 250);
});

test('what toProps gives compiles as the class’s Props', () => {
  const claims = check({ functions: true, wide: true }, ({ type }, json) => {
    const read = Mapper.tryFromJSON(type, json, { force: true });
    return read.ok ? [fits('Props', Mapper.toProps(read.value))] : [];
  });
  expectEnough(claims.length, 125);
});

/** Copies of a document, each with a key added to one of its objects or removed from one. */
function* editsOf(json: unknown): Generator<{ edited: unknown; code: string }> {
  const objectsIn = (value: unknown) =>
    [value, ...placesIn(value).map(([holder, key]) => holder[key])].filter(
      (each) => typeof each === 'object' && each && !Array.isArray(each),
    );
  for (const [index, object] of objectsIn(json).entries()) {
    for (const key of [undefined, ...Object.keys(object)]) {
      // To the compiler, every object has the members of Object.
      if (key && key in Object.prototype) continue;
      const edited = JSON.parse(JSON.stringify(json));
      if (key === undefined) objectsIn(edited)[index].stray = 1;
      else delete objectsIn(edited)[index][key];
      yield { edited, code: key === undefined ? 'unknown_key' : 'missing' };
    }
  }
}

test('with a key added, or a required one removed, it does not', () => {
  const counts = { unknown_key: 0, missing: 0 };
  check({ functions: true, wide: true }, ({ type, text }, json) => {
    // The inflater says which keys are unknown or required.
    const read = (value: unknown) =>
      Mapper.tryFromJSON(type, value, { unknownKeys: 'error', force: true });
    const first = read(json);
    const written = first.ok && Mapper.toJSON(first.value);
    // TypeScript has no type for "any tag but these", so a fallback class may take a broken member.
    if (!written || !read(written).ok || text.includes('fallback(')) return [];
    return [...editsOf(written)].flatMap(({ edited, code }) => {
      const result = read(edited);
      if (result.ok || !result.error.issues.some((issue) => issue.code === code)) return [];
      counts[code]++;
      return (['Json', 'Input'] as const).map((side) => ({ side, value: edited, compiles: false }));
    });
  });
  expectEnough(Math.min(counts.unknown_key, counts.missing), 150);
});
