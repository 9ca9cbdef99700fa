import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inferClasses } from 'embody/schema';
import manifest from '../../package.json';
import { SAVED_AS } from '../support/encodings';
import { cwd, embody } from './embody';

const [a, b] = [{ id: 1, café: '名前' }, { id: 2 }];
const [textA, textB] = [JSON.stringify(a), JSON.stringify(b)];
const done = { status: 0, stdout: inferClasses([a, b], { name: 'Entry' }).source, stderr: '' };

test('samples come from files, standard input and JSON Lines', () => {
  expect(embody('infer a.json b.json --name Entry', { 'a.json': textA, 'b.json': textB })).toEqual(
    done,
  );
  expect(embody('infer a.json - -n Entry', {}, textB)).toEqual(done);
  expect(embody('infer - -n Entry', {}, `${textA}\n\n${textB}\n`)).toEqual(done);
});

test('an array that comes in pieces gives what the whole array gives', () => {
  const items = Array.from({ length: 60 }, (_, id) =>
    id % 3 ? { type: 'dot', id, state: id % 2 ? 'on' : 'off' } : { type: 'line', id, to: [id] },
  );
  const pieces = items.map((item) => JSON.stringify([item])).join('\n');
  expect(embody('infer -', {}, pieces)).toEqual({ ...done, stdout: inferClasses([items]).source });
});

test.each(Object.entries(SAVED_AS))('files saved as %s read as the clean ones', (_, save) => {
  const files = {
    'a.json': save(JSON.stringify(a, null, 2)),
    'b.jsonl': save(`${textB}\n${textB}\n`),
  };
  expect(embody('infer a.json b.jsonl -n Entry', files)).toEqual(done);
});

test('numbers are read as they are written', () => {
  const { stdout } = embody('infer -', {}, '{"id": 9007199254740993, "price": 10.0, "count": 10}');
  expect(stdout.match(/\w+!: \w+|t\.int/g)).toEqual([
    'id!: bigint',
    'price!: number',
    't.int',
    'count!: number',
  ]);
});

test('--out writes the file, but not on a failure, and never over a sample', () => {
  const files = { 'a.json': textA, 'b.json': textB };
  expect(embody('infer a.json b.json -n Entry --out src/entry.ts', files)).toEqual({
    ...done,
    stdout: '',
  });
  expect(embody('infer absent.json --out src/entry.ts').status).toBe(1);
  expect(readFileSync(join(cwd, 'src/entry.ts'), 'utf8')).toBe(done.stdout);
  expect(embody('infer a.json --out ./a.json').status).toBe(2);
  expect(embody('infer a.json --out src')).toMatchObject({
    status: 1,
    stderr: 'embody: cannot write src: it is a folder\n',
  });
});

test('each bad file is named, with its line', () => {
  const files = {
    'comma.json': '{\n  "a": 1,\n}',
    'cut.jsonl': `${textB}\n\n{"id":`,
    'empty.json': '',
    'latin.json': Buffer.from('"café"', 'latin1'),
    'deep.json': '['.repeat(100_000) + ']'.repeat(100_000),
  };
  const { status, stdout, stderr } = embody(
    `infer ${Object.keys(files).join(' ')} absent.json .`,
    files,
  );
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatchSnapshot();
});

test('help, version and wrong usage', () => {
  expect(embody('infer --help')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Usage/),
  });
  expect(embody('--version').stdout).toBe(`${manifest.version}\n`);
  for (const line of [
    '',
    'guess a.json',
    'infer',
    'infer a.json --nmae X',
    'infer a.json --name',
  ]) {
    expect(embody(line)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('Usage'),
    });
  }
});
