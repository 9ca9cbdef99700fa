import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { commandTransport } from 'embody/remote';
import fc from 'fast-check';
import { commandWordsOf } from '../../src/remote/command-line';
import { seeded } from '../support/seeds';

const folder = mkdtempSync(join(tmpdir(), 'embody '));
afterAll(() => rmSync(folder, { recursive: true }));

const node = (script: string) => [process.execPath, '-e', script, '--'];
const file = join(folder, 'arguments');
const record = `node -e 'fs.writeFileSync(process.argv[1], JSON.stringify(process.argv.slice(2)))' "${file}"`;
const show = [...node('console.log(fs.readFileSync(process.argv[1], "utf8"))'), file];

test.each(['; rm x', '$(x)', '`x` | y > z', 'a \'b\' "c"', '', '$& {value}', 'two\nlines', 'é日'])(
  '%j arrives as one argument',
  async (text) => {
    const link = commandTransport({ x: { get: show, set: `${record} --to={value} {value}` } });
    const [, reply] = await Promise.all([link.set('x', text), link.get('x')]);
    expect(JSON.parse(reply)).toEqual([`--to=${text}`, text]);
    expect(readdirSync(folder)).toEqual(['arguments']);
  },
);

test('with no {value}, the value comes last', async () => {
  const link = commandTransport({ x: { get: show, set: `${record} first` } });
  await link.set('x', 'a b');
  expect(await link.get('x')).toBe('["first","a b"]');
});

test('a failure carries its exit code and stderr, and not the value', async () => {
  const link = commandTransport({
    x: { set: node('console.error("no such row"); process.exit(3)') },
  });
  const error: any = await link.set('x', 'secret').catch((thrown) => thrown);
  expect(error).toMatchObject({ exitCode: 3, stderr: 'no such row\n' });
  expect(error.message).toBe(`"x": ${process.execPath} exited with code 3: no such row`);
});

test('other failures say what happened', async () => {
  const link = commandTransport({
    absent: { get: [join(folder, 'absent')] },
    endless: { get: node('process.stdout.write("x".repeat(2e6))') },
    reads: { get: node('process.stdin.resume()') },
  });
  await expect(link.get('absent')).rejects.toThrow('absent was not found');
  await expect(link.get('endless')).rejects.toThrow('printed more than 1048576 bytes');
  expect(await link.get('reads')).toBe('');
  await expect(link.set('reads', '')).rejects.toThrow('"reads" has no set command');
  await expect(link.get('constructor')).rejects.toThrow('"constructor" has no get command');
  const slow = commandTransport(
    { x: { get: node('setInterval(() => {}, 99)'), set: 'x' } },
    { timeout: 50 },
  );
  await expect(slow.get('x')).rejects.toThrow('timed out after 50 ms');
  await expect(slow.set('x', '\0')).rejects.toThrow('$.x: an argument cannot hold a NUL');
});

test('commands that cannot work are listed together', () => {
  expect(() =>
    commandTransport({
      a: { get: 'show | head', set: 'record "x' },
      b: { get: 'show {value}', set: '{value} x' },
      c: { get: ' ' },
    }),
  ).toThrowErrorMatchingSnapshot();
});

describe('command lines', () => {
  const check = (property) => fc.assert(property, seeded(9, 2000));
  const text = fc.string({ unit: fc.constantFrom(...'ab \t\n"\'\\$*;|é') });

  test('quotes, escapes and Windows paths', () => {
    expect(commandWordsOf(String.raw`C:\bin\x  a\ b "c \"d\" $e" 'f\' '' g"h"i`, 'get')).toEqual([
      'C:\\bin\\x',
      'a b',
      'c "d" $e',
      'f\\',
      '',
      'ghi',
    ]);
  });

  test('any words survive either kind of quoting', () => {
    const quotings = [
      (w) => `'${w.replaceAll("'", "'\\''")}'`,
      (w) => `"${w.replace(/["\\]/g, '\\$&')}"`,
    ];
    check(
      fc.property(fc.array(text), fc.constantFrom(...quotings), (words, quoted) => {
        expect(commandWordsOf(['x', ...words.map(quoted)].join(' '), 'get')).toEqual([
          'x',
          ...words,
        ]);
      }),
    );
  });

  test('any text is refused, or loses nothing but its quoting', () => {
    const bare = (line: string) => line.replace(/[\s"'\\]/g, '');
    check(
      fc.property(text, (line) => {
        const words = commandWordsOf(line, 'get');
        if (typeof words === 'string')
          expect(words).toMatch(/never closed|needs a shell|must be a program/);
        else expect(bare(words.join(''))).toBe(bare(line));
      }),
    );
  });
});

test('a timeout need not be whole', async () => {
  const link = commandTransport({ x: { get: node('console.log(1)') } }, { timeout: 100_000 / 3 });
  expect(await link.get('x')).toBe('1');
});
