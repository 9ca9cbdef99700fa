// The reference is made from the source's comments, and must not fall behind them.
import { deepEqual } from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { read, root, run, scratch } from '../support.mjs';

const pagesIn = (folder) => readdirSync(folder).map((name) => [name, read(folder, name)]);

export function check() {
  test('docs/reference is what npm run docs writes', async () => {
    const fresh = join(scratch, 'reference');
    await run(root, 'npm', 'run', 'docs', '--', '--out', fresh);
    deepEqual(pagesIn(join(root, 'docs/reference')), pagesIn(fresh));
  });
}
