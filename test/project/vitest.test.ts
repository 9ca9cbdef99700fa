import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const PROGRAM = `
  import { expect, test } from 'vitest';
  import { createRequire } from 'node:module';
  const { defineClass, Mapper } = createRequire(import.meta.url)('embody');
  const fields = {
    lazy: { type: Number, lazy: true },
    coerced: { type: Number, coerce: true },
    readonly: { type: Number, readonly: true },
    watched: { type: Number, onChange() {} },
  };
  for (const [kind, field] of Object.entries(fields)) {
    const Row = defineClass('Row', { size: field });
    const make = (size) => Mapper.fromJSON(Row, { size });
    test('equal ' + kind, () => expect(make(1)).toEqual(make(1)));
    test('unequal ' + kind, () => expect([make(1)]).toEqual([make(2)]));
    test('unequal alone ' + kind, () => expect(make(1)).toEqual(make(2)));
  }`;

test('vitest shows a diff for instances with managed fields', () => {
  const project = resolve(__dirname, '../..');
  const folder = join(project, `.scratch/vitest-${process.pid}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'rows.test.mjs'), PROGRAM);
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [join(project, 'node_modules/vitest/vitest.mjs'), 'run', '--root', folder],
    { encoding: 'utf8', env: { ...process.env, NO_COLOR: '1', JEST_WORKER_ID: undefined } },
  );
  rmSync(folder, { recursive: true });
  expect(stdout).toMatch(/8 failed \| 4 passed/);
  expect(stderr).not.toContain('call stack');
  expect(stderr).toMatch(/- +"size": 2,\n\+ +"size": 1,/);
});
