import { runExample } from '../support/examples';

test.each([
  'github',
  'blog',
  'mysql-explain',
  'lazy-coercion',
  'form-fields',
  'cached-records',
  'rest-client',
  'orm',
  'ordering/main',
  'instrument',
  'trees',
])('%s', async (name) => {
  expect(await runExample(name)).toMatchSnapshot();
});
