// The files of docs/integrations/javascript.md, run by Node with no compiler.
import { equal, rejects } from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { recipeFiles } from '../recipe.mjs';
import { node, read, root, TSC, tsconfig, write } from '../support.mjs';

const PAGE = 'docs/integrations/javascript.md';
const FILES = recipeFiles(PAGE);
const [TASK, NOTE] = read(root, PAGE).match(/(?<=^```output\n).*?(?=^```)/gms);

const VARIANTS = {
  'task.cjs': FILES['task.mjs'].replace(/import (.*) from (.*);/, 'const $1 = require($2);'),
  'typo.mjs': `${FILES['task.mjs']}// @ts-expect-error\ntask.due_at;`,
  'decorated.ts': "import { Attr } from 'embody'; class Row { @Attr(Date) at!: Date }",
  'untyped-import.ts': FILES['note.ts'].replace('type Infer', 'Infer'),
};

const CHECKS = {
  checkJs: true,
  noEmit: true,
  erasableSyntaxOnly: true,
  verbatimModuleSyntax: true,
};

export function check({ installed }) {
  const folder = write(join(installed, 'javascript'), {
    ...FILES,
    ...VARIANTS,
    'package.json': { type: 'module' },
    'tsconfig.json': tsconfig(['task.mjs', 'typo.mjs', 'note.ts'], CHECKS),
  });

  test('the recipe for JavaScript prints what it shows, by import and by require', async () => {
    equal(await node(folder, 'task.mjs'), TASK);
    equal(await node(folder, 'task.cjs'), TASK);
  });

  test('both recipes with defineClass have types', () => node(folder, TSC[6]));

  const skip = !process.features.typescript && `Node ${process.version} does not run .ts files`;
  test('Node runs the .ts recipe, and refuses what the recipe says', { skip }, async () => {
    equal(await node(folder, 'note.ts'), NOTE);
    await rejects(node(folder, 'decorated.ts'), /SyntaxError/);
    await rejects(node(folder, 'untyped-import.ts'), /export named 'Infer'/);
  });
}
