import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';

// The ```ts blocks of a page make one program, which is compiled under `strict` and run.
// After a statement, `// => value` is checked for deep equality, and `// throws: text` for an error
// whose message holds each line of the text. A page with the line `<!-- decorators: legacy -->`
// is spared standard decorators. The reference has only signatures. A page with the line
// `<!-- checked by: NAME -->` needs a framework, and is left to that file of test/package/checks.

const root = resolve(__dirname, '../..');
const scratch = join(root, '.scratch', `docs-${process.pid}`);
const inDocs = readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' });
const pages = [
  'README.md',
  'CHANGELOG.md',
  'CONTRIBUTING.md',
  ...inDocs.map((path) => join('docs', path)),
]
  .filter((page) => page.endsWith('.md') && existsSync(join(root, page)))
  .map((page) => ({ page, text: readFileSync(join(root, page), 'utf8') }));

const checkOf = (text: string) => /<!-- checked by: (\S+) -->/.exec(text)?.[1];

const DIALECTS = {
  legacy: { experimentalDecorators: true, emitDecoratorMetadata: true },
  standard: {},
};

const HARNESS = `
import { deepEqual as __deepEqual, ok as __ok } from 'node:assert/strict';
const __data = (v: any): any => Array.isArray(v) ? v.map(__data)
  : Object.prototype.toString.call(v) !== '[object Object]' ? v
  : Object.fromEntries(Object.entries(v).filter(([, x]) => x !== undefined).map(([k, x]) => [k, __data(x)]));
export const __equal = (actual: unknown, expected: unknown) => __deepEqual(__data(actual), __data(expected));
export const __threw = (error: any, lines: string[]) =>
  lines.forEach((line) => __ok(error?.message.includes(line), \`expected "\${line}" in "\${error?.message}"\`));
`;

function withChecks(code: string): string {
  const { statements } = ts.createSourceFile('page.ts', code, ts.ScriptTarget.Latest, true);
  let checks = 0;
  const checked = statements.map((statement) => {
    const text = statement.getText();
    const [, kind, comment] =
      /^\s*\/\/ (=>|throws:)(.*(?:\n\/\/ {2,}.*)*)/.exec(code.slice(statement.end)) ?? [];
    if (!kind) return text;
    checks++;
    const lines = comment
      .split('\n//')
      .map((line) => line.trim())
      .filter(Boolean);
    return kind === '=>'
      ? `__equal(${text.replace(/;$/, '')}, ${lines.join(' ')});`
      : `{ let error; try { ${text} } catch (thrown) { error = thrown; } __threw(error, ${JSON.stringify(lines)}); }`;
  });
  // A claim inside a function or a class would be passed over, so there must be none.
  expect(checks).toBe(code.match(/\/\/ (=>|throws:)/g)?.length ?? 0);
  return HARNESS + checked.join('\n');
}

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

describe.each(Object.entries(DIALECTS))('with %s decorators', (dialect, options) => {
  const programs = pages
    .filter(({ page }) => !page.startsWith(join('docs', 'reference')))
    .filter(({ text }) => !checkOf(text))
    .filter(({ text }) => dialect === 'legacy' || !text.includes('<!-- decorators: legacy -->'))
    .map(({ page, text }) => ({
      page,
      file: join(scratch, dialect, page.replace(/\.md$/, '.mts')),
      code: [...text.matchAll(/^```ts\n(.*?)^```/gms)].map(([, block]) => block).join('\n'),
    }))
    .filter(({ code }) => code);
  let program: ts.Program;

  beforeAll(() => {
    for (const { file, code } of programs) {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, withChecks(code));
    }
    // 'embody' resolves to the built package, by its own name.
    program = ts.createProgram(
      programs.map(({ file }) => file),
      {
        ...options,
        strict: true,
        skipLibCheck: true,
        types: ['node'],
        target: ts.ScriptTarget.ES2022,
        module: ts.ModuleKind.NodeNext,
      },
    );
  });

  test.each(programs)('$page compiles and does what it says', async ({ file }) => {
    const source = program.getSourceFile(file);
    const problems = ts.getPreEmitDiagnostics(program, source).map(({ messageText, start }) => {
      const line = source?.text.slice(start).split('\n')[0];
      return `${ts.flattenDiagnosticMessageText(messageText, '\n')} at: ${line}`;
    });
    expect(problems).toEqual([]);
    program.emit(source);
    await promisify(execFile)(process.execPath, [file.replace(/ts$/, 'js')], { cwd: root });
  });
});

test.each(pages.filter(({ text }) => checkOf(text)))(
  'a package check takes each block of $page',
  ({ page, text }) => {
    const check = readFileSync(join(root, `test/package/checks/${checkOf(text)}.mjs`), 'utf8');
    expect(check).toContain(basename(page));
    // The check finds a block by the path in its first line.
    expect(text.match(/^```(?!sh|output)\w+\n(?!\/\/ \S+\.\w+$).*/gm)).toBeNull();
  },
);

test('no page and no example takes t from embody/mini, of which esbuild would keep every type', () => {
  const examples = readdirSync(join(root, 'examples'), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.ts'))
    .map((path) => ({ page: path, text: readFileSync(join(root, 'examples', path), 'utf8') }));
  const large = /import \{[^}]*\bt\b[^}]*\} from 'embody\/mini'/;
  const found = [...pages, ...examples].filter(({ text }) => large.test(text));
  expect(found.map(({ page }) => page)).toEqual([]);
});

test('CONTRIBUTING names every folder of test/', () => {
  const text = readFileSync(join(root, 'CONTRIBUTING.md'), 'utf8');
  const folders = readdirSync(join(root, 'test'));
  expect(folders.filter((name) => !text.includes(`\`${name}/\``))).toEqual([]);
});

const anchorsOf = (text: string) => [
  ...[...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  ),
  ...[...text.matchAll(/<a id="(.*?)"/g)].map(([, id]) => id),
];

test.each(pages)('the links of $page lead somewhere', ({ page, text }) => {
  const links = [...text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*?)(?:-\d+)?)?\)/g)];
  const broken = links.filter(([link, path, anchor]) => {
    const file = join(root, path ? join(dirname(page), path) : page);
    if (!existsSync(file)) return true;
    const anchors = anchor ? anchorsOf(readFileSync(file, 'utf8')) : [];
    return anchor && !anchors.some((each) => each === anchor || link.endsWith(`#${each})`));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
