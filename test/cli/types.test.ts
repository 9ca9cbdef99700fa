import { join } from 'node:path';
import { embody } from './embody';

// Each run of the command starts two processes, so its other tests are among the slow suites.

test('the types of classes with every option are those in typed/models.types.ts', () => {
  const [models, types] = ['ts', 'types.ts'].map((end) => join(__dirname, `typed/models.${end}`));
  expect(embody(`types ${models} --out ${types} --check`)).toEqual({
    status: 0,
    stdout: '',
    stderr: '',
  });
});

test('the help says that the modules are run', () => {
  expect(embody('types --help').stdout).toContain('It runs the modules');
});
