import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cwd, embody } from './embody';

const files = {
  'api/main.yaml': `
openapi: 3.0.3
components:
  schemas:
    Pet: { $ref: 'parts/pet%20one.json' }
    Odd: { type: integer, not: { multipleOf: 2 } }
    Tag: { type: string }
`,
  'api/parts/pet one.json': Buffer.from(
    '\ufeff{"properties": {"tag": {"$ref": "../main.yaml#/components/schemas/Tag"}}}',
    'utf16le',
  ),
};

const exportsOf = (source: string) => source.match(/(?<=export (class|const) )\w+/g);

test('it follows references to files, and counts what is not checked', () => {
  expect(embody('generate api/main.yaml --out src/models.ts', files)).toEqual({
    status: 0,
    stdout: '',
    stderr: 'embody: 1 rule is not checked, and marked "Not checked" in the source: not (1)\n',
  });
  const source = readFileSync(join(cwd, 'src/models.ts'), 'utf8');
  expect(exportsOf(source)).toEqual(['Tag', 'Pet', 'Odd']);
  expect(source).toContain('/** Not checked: not. */\nexport const Odd');
});

test('--only takes a list, and a JSON Schema may come from standard input', () => {
  const { stdout, stderr } = embody('generate api/main.yaml --only Pet,Tag', files);
  expect([exportsOf(stdout), stderr]).toEqual([['Tag', 'Pet'], '']);
  const schema = '{"properties": {"next": {"$ref": "#"}}}';
  expect(exportsOf(embody('generate - --name Step', {}, schema).stdout)).toEqual(['Step']);
});

test('a document that names no schemas is said to', () => {
  expect(embody('generate -', {}, 'openapi: 3.1.0')).toEqual({
    status: 0,
    stdout: 'export {};\n',
    stderr: 'embody: standard input names no schemas\n',
  });
});

test('a failure names the file and the place, and writes nothing', () => {
  const broken = {
    'kept.ts': 'kept',
    'cut.yaml': 'a: [1',
    'refs.yaml': 'properties: { a: { $ref: absent.yaml }, b: { $ref: cut.yaml } }',
  };
  const results = ['cut.yaml', 'refs.yaml'].map((file) =>
    embody(`generate ${file} -o kept.ts`, broken),
  );
  expect(results.map(({ status }) => status)).toEqual([1, 1]);
  expect(results.map(({ stderr }) => stderr).join('')).toMatchSnapshot();
  expect(readFileSync(join(cwd, 'kept.ts'), 'utf8')).toBe('kept');
});

test.each([
  'generate a b',
  'generate api/main.yaml -o api/main.yaml',
  'generate https://example.invalid/api.yaml',
  'infer a --only A',
])('embody %s is wrong usage', (line) => {
  expect(embody(line, files)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Usage'),
  });
});
