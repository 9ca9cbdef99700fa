import { execFileSync } from 'node:child_process';

test('no cache grows with the options that callers pass', () => {
  const program = ['--expose-gc', require.resolve('./caches.cjs')];
  const { made, fields, given } = JSON.parse(
    execFileSync(process.execPath, program, { encoding: 'utf8' }),
  );
  // Each set of options binds the class anew, so a field that lives on stands for a set that does.
  expect(made).toBe(1000);
  expect(fields).toBeLessThan(120);
  expect(given).toBeLessThan(20);
});
