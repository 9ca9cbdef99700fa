import { equal } from 'node:assert/strict';
import { test } from 'node:test';
import { installHost, runProbe } from '../host.mjs';
import { recipeFiles } from '../recipe.mjs';
import { node, write } from '../support.mjs';

export function check({ tarball }) {
  test('the recipe for tRPC writes its types, compiles, and answers over HTTP', async () => {
    const folder = await installHost('servers', tarball);
    write(folder, recipeFiles('docs/integrations/trpc.md'));
    await node(folder, '--import=tsx', 'write-types.ts');
    equal(await runProbe(folder, 'probes/trpc.ts'), 3);
  });
}
