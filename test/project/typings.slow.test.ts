import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const STRICT =
  '--ignoreConfig --noEmit --strict --skipLibCheck --target es2022 --module node20 --types node';

const root = resolve(__dirname, '../..');
const scratch = `.scratch/typings-${process.pid}`;
const strictLines = readFileSync(join(__dirname, 'typings-strict.mts'), 'utf8').split('\n');
const EXPECTED = /\/\/ @ts-expect-error: (.*)/;

beforeAll(() => {
  const unmarked = strictLines.map((line) => line.replace(EXPECTED, '')).join('\n');
  mkdirSync(join(root, scratch), { recursive: true });
  writeFileSync(join(root, scratch, 'strict.mts'), unmarked);
  writeFileSync(join(root, scratch, 'loose.mts'), unmarked.replace("import 'embody/strict';", ''));
});
afterAll(() => rmSync(join(root, scratch), { recursive: true }));

describe.each([
  ['standard', ''],
  ['legacy', '--experimentalDecorators --emitDecoratorMetadata'],
])('with %s decorators', (_, flags) => {
  function tsc(subject: string) {
    const command = [
      require.resolve('typescript/bin/tsc'),
      ...`${subject} ${flags}`.trim().split(' '),
    ];
    return spawnSync(process.execPath, command, { cwd: root, encoding: 'utf8' });
  }

  test('the typings and the examples hold', () => {
    const files = `test/project/typings.mts test/project/typings-domain.mts ${scratch}/loose.mts`;
    for (const subject of [`${STRICT} ${files}`, '-p examples']) {
      const { stdout, status } = tsc(subject);
      expect([stdout, status]).toEqual(['', 0]);
    }
  });

  test('embody/strict refuses each lie, and says why in the first line', () => {
    const { stdout } = tsc(`${STRICT} ${scratch}/strict.mts`);
    const errors = [...stdout.matchAll(/^\S+\((\d+),\d+\): (.*)/gm)];
    const expected = strictLines.flatMap((line, index) => {
      const words = EXPECTED.exec(line)?.[1];
      return words ? [[index + 2, expect.stringContaining(words)]] : [];
    });
    expect(errors.map(([, line, message]) => [Number(line), message])).toEqual(expected);
  });
});
