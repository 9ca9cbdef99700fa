import { equal } from 'node:assert/strict';
import { test } from 'node:test';
import { installHost, runProbe } from '../host.mjs';
import { recipeFiles } from '../recipe.mjs';
import { write } from '../support.mjs';

export function check({ tarball }) {
  test('the recipe for Fastify compiles, and answers over HTTP', async () => {
    const folder = await installHost('servers', tarball);
    write(folder, recipeFiles('docs/integrations/fastify.md'));
    equal(await runProbe(folder, 'probes/fastify.ts'), 3);
  });
}
