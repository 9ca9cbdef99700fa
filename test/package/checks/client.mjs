// Clients that `embody generate` wrote, against servers that know nothing of them.
import { equal } from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { installHost, runProbe } from '../host.mjs';
import { startServer } from '../server.mjs';
import { node, read, root, run, TSC, write } from '../support.mjs';

/** Writes src/NAME.ts from the document, and gives how many tests of probes/NAME.ts passed. */
async function probeClient(folder, name, document, origin) {
  await run(folder, 'npx', 'embody', 'generate', document, '--client', '--out', `src/${name}.ts`);
  write(folder, { 'src/origin.ts': `export const origin = '${origin}';` });
  return runProbe(folder, `probes/${name}.ts`);
}

export function check({ tarball }) {
  test('a client from the Swagger document of examples/nest calls that service', async (t) => {
    const folder = await installHost('client', tarball);
    await node(root, TSC[6], '--project', 'examples/nest');
    const { origin, stop } = await startServer(root, process.execPath, '.scratch/nest/main.mjs');
    t.after(stop);
    write(folder, { 'users.json': await (await fetch(`${origin}/docs-json`)).text() });
    equal(await probeClient(folder, 'users', 'users.json', origin), 4);
  });

  test('Prism finds no fault in the requests of a generated client', async (t) => {
    const folder = await installHost('client', tarball);
    const document = join(root, 'test/schema/pets.yaml');
    const prism = ['node_modules/.bin/prism', 'mock', '--port=0', '--multiprocess=false', document];
    const { origin, stop } = await startServer(folder, process.execPath, ...prism);
    t.after(stop);
    equal(await probeClient(folder, 'pets', document, origin), 5);
  });

  test('the recipe for TanStack Query works in its cache', async () => {
    const folder = await installHost('client', tarball);
    const blocks = read(root, 'docs/guide/client-recipes.md').match(/(?<=^```ts\n).*?(?=^```)/gms);
    const api = 'const api = createClient({ baseUrl, fetch });\nexport { failures, Task };';
    write(folder, { 'src/recipes.ts': [blocks[0], api, blocks.at(-1)].join('\n') });
    equal(await runProbe(folder, 'probes/query.ts'), 2);
  });
}
