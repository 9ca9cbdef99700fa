import { equal } from 'node:assert/strict';
import { test } from 'node:test';
import { installHost, runProbe } from '../host.mjs';
import { recipeFiles } from '../recipe.mjs';
import { write } from '../support.mjs';

export function check({ tarball }) {
  test('the recipes for language models compile, and their schemas allow a valid answer', async () => {
    const folder = await installHost('language-models', tarball);
    write(folder, recipeFiles('docs/integrations/language-models.md'));
    equal(await runProbe(folder, 'probe.ts'), 3);
  });
}
