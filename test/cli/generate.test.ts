import { existsSync, readFileSync } from 'node:fs';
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
  'generate api/main.yaml --check',
  'infer a --only A',
])('embody %s is wrong usage', (line) => {
  expect(embody(line, files)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Usage'),
  });
});

const PETS = { 'pets.yaml': readFileSync(join(__dirname, '../schema/pets.yaml')) };

test('--client writes endpoints, and without it they are counted as left out', () => {
  const [classes, client] = ['', ' --client'].map((flag) =>
    embody(`generate pets.yaml${flag}`, PETS),
  );
  expect(exportsOf(classes.stdout)).toEqual(['Cat', 'Dog', 'Pet']);
  expect(classes.stderr).toBe(
    'embody: left out: 4 operations, 2 responses, 1 webhook. Add --client to have them\n',
  );
  expect(exportsOf(client.stdout)).toEqual(expect.arrayContaining(['PetList', 'listPets']));
  expect(client.stderr).toBe('');
});

test('--open, --mini and --only reach the source', () => {
  const sourceWith = (flags) => embody(`generate pets.yaml ${flags}`, PETS).stdout;
  expect(sourceWith('--open')).toContain('{ open: true }');
  expect(sourceWith('--mini')).toContain("from 'embody/mini'");
  const endpoints = sourceWith('--client --only pets').match(/\w+(?= = endpoint)/g);
  expect(endpoints).toEqual(['listPets', 'createPet']);
});

test('--check passes only if the file is what would be written, and writes nothing', () => {
  const line = 'generate pets.yaml --client --out checked.ts';
  expect(embody(`${line} --check`, PETS).status).toBe(1);
  expect(existsSync(join(cwd, 'checked.ts'))).toBe(false);
  embody(line, PETS);
  expect(embody(`${line} --check`, PETS)).toEqual({ status: 0, stdout: '', stderr: '' });
  const { status, stderr } = embody(`${line} --check`, { ...PETS, 'checked.ts': 'old' });
  expect([status, stderr]).toEqual([1, expect.stringContaining('checked.ts')]);
  expect(readFileSync(join(cwd, 'checked.ts'), 'utf8')).toBe('old');
});

test('what is not read is counted, with its places', () => {
  const paths = Object.fromEntries([...'abcd'].map((name) => [`/${name}`, { get: { odd: 1 } }]));
  const inputs = { 'api.json': JSON.stringify({ openapi: '3.1.0', paths }), 'empty.yaml': '' };
  expect(embody('generate api.json --client', inputs)).toMatchObject({
    status: 0,
    stderr:
      'embody: "odd" is ignored, since it is no field of an operation (4): ' +
      '#/paths/~1a/get, #/paths/~1b/get, #/paths/~1c/get and 1 more\n',
  });
  expect(embody('generate empty.yaml', inputs)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('the file is empty'),
  });
});
