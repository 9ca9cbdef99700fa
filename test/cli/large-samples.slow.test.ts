import { gzipSync } from 'node:zlib';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { inferClasses } from 'embody/schema';
import manifest from '../../package.json';

const cwd = mkdtempSync(join(tmpdir(), 'embody-'));
afterAll(() => rmSync(cwd, { recursive: true }));

function infer(text: string, flags: string[] = []) {
  writeFileSync(join(cwd, 'a.json'), text);
  const bin = resolve(__dirname, '../..', manifest.bin.embody);
  const args = [...flags, bin, 'infer', 'a.json'];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  return { stdout, stderr };
}

const asFor = (samples: unknown[]) => ({ stdout: inferClasses(samples).source, stderr: '' });

// Several times what is read at once. Only the last row shows that `rare` exists and `id` may be null.
const rows = [
  ...Array.from({ length: 5000 }, (_, id) => ({ id, tags: [`tag ${id}`], at: '2024-02-29' })),
  { id: null, tags: [], at: '2024-02-29', rare: true },
];
const lines = rows.map((row) => JSON.stringify(row));

test.each([
  ['an array', JSON.stringify(rows), [rows]],
  ['JSON Lines', lines.join('\n'), rows],
  ['one document', JSON.stringify({ rows }, null, 1), [{ rows }]],
  ['lines that start with an array', '[1]\n[]\n{"a":1}', [[1], [], { a: 1 }]],
  ['jq’s output', rows.map((row) => JSON.stringify(row, null, 2)).join('\n'), rows],
  ['objects back to back', '{"a":1}{"b":2}', [{ a: 1 }, { b: 2 }]],
  ['arrays back to back', '[\n1]\n[\n2.5][3]', [[1], [2.5], [3]]],
  ['RFC 7464', '\x1e{"a":1}\n\x1e{"b":2}\n', [{ a: 1 }, { b: 2 }]],
  ['gzip', gzipSync(lines.join('\n')), rows],
  ['an empty array', '[]', [[]]],
  ['an array of numbers with a point', '[1, 2.0]', [[1, 2.5]]],
])('%s gives the classes that its values give', (_, text, samples) => {
  expect(infer(text)).toEqual(asFor(samples));
});

test.each([
  [`[${lines.join(',\n')},\n{"id":}]`, 'invalid JSON at line 5002, column 7: unexpected "}"'],
  [`[${lines},${'9'.repeat(4301)}]`, '$[5001]: an integer may have at most 4300 digits'],
  [
    `${lines.join('\n')}\n${'9'.repeat(4301)}`,
    'line 5002: an integer may have at most 4300 digits',
  ],
  ['{\n"a":1}\n{\n"a":}', 'invalid JSON at line 4, column 5: unexpected "}"'],
  [
    '# An API\nopenapi: 3.1.0\n',
    'invalid JSON at line 1, column 1: unexpected "#"; it looks like YAML, and not JSON. ' +
      'infer reads only JSON. For an OpenAPI document or a JSON Schema, use embody generate',
  ],
])('a fault has its place in the whole file (%#)', (text, reason) => {
  expect(infer(text)).toEqual({ stdout: '', stderr: `embody: a.json: ${reason}\n` });
});

test('long work shows its progress on a terminal, and erases it', () => {
  // Each look at the clock finds it a second later.
  const slow = 'let now = 0; performance.now = () => (now += 1000);';
  writeFileSync(join(cwd, 'slow.cjs'), slow);
  writeFileSync(
    join(cwd, 'terminal.cjs'),
    "process.stderr.isTTY = true; process.env.TERM = 'xterm';",
  );
  const text = JSON.stringify(rows);
  expect(infer(text, ['-r', './slow.cjs'])).toEqual(asFor([rows]));
  const { stdout, stderr } = infer(text, ['-r', './slow.cjs', '-r', './terminal.cjs']);
  expect(stdout).toBe(asFor([rows]).stdout);
  expect(stderr.split('\r\x1b[K').slice(-2)).toEqual([
    'embody: read 0 MB of 0 MB (100%) from a.json',
    '',
  ]);
});
