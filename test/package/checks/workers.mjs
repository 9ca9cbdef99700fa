// The files of docs/integrations/workers.md, bundled by Wrangler and run in workerd.
import { deepEqual, ok } from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { bundleBytes, gzippedBytes, MINI_MODELS } from '../../support/bundle.mjs';
import { discardHost, installHost } from '../host.mjs';
import { recipeFiles } from '../recipe.mjs';
import { node, TSC, write } from '../support.mjs';
import { bundleWorker, startWorker } from '../workerd.mjs';

const FILES = recipeFiles('docs/integrations/workers.md');

const ORDER = { placed_at: '2030-05-01T00:00:00.000Z', lines: [{ quantity: 2, price: 1.5 }] };
const BAD_ORDER = { ...ORDER, lines: [{ quantity: 0.5, price: 1 }] };
const ISSUE = {
  path: ['lines', 0, 'quantity'],
  code: 'type',
  message: 'expected an integer, got 0.5',
};

const answers = (isCompiled) => [
  { status: 200, body: { order: ORDER, total: 3 }, isCompiled },
  { status: 400, body: { issues: [ISSUE] }, isCompiled },
];

const BOTH_WAYS = `
  import { Exclude } from 'class-transformer';
  import { Mapper } from 'embody';
  const Account = require('embody/mini').defineClass('Account', { at: Date, password: String });
  Exclude()(Account.prototype, 'password');
  export default {
    fetch: async (request) => new Response(Mapper.stringify(Mapper.parse(Account, await request.text()))),
  };`;

const PREPARED_MINI = `
  import { ranGeneratedCode } from './probes/generated-code.js';
  import { defineClass, fromJSON, prepare, toJSON } from 'embody/mini';
  const Row = defineClass('Row', { at: Date });
  prepare(Row);
  export default {
    fetch: async (request) =>
      Response.json([toJSON(fromJSON(Row, await request.json())), ranGeneratedCode()]),
  };`;

export function check({ tarball }) {
  describe('Cloudflare Workers', () => {
    let folder;

    after(() => discardHost('workers'));

    before(async () => (folder = write(await installHost('workers', tarball), FILES)));

    async function post(entry, files, ...bodies) {
      const worker = await startWorker(folder, await bundleWorker(write(folder, files), entry));
      try {
        const replies = [];
        for (const json of bodies) {
          const headers = { 'content-type': 'application/json' };
          const request = { method: 'POST', headers, body: JSON.stringify(json) };
          replies.push(await (await fetch(`${worker.origin}/orders`, request)).json());
        }
        return replies;
      } finally {
        await worker.stop();
      }
    }

    test('the recipe has sound types, and answers with generated code', async () => {
      await node(folder, TSC[6], '--noEmit');
      const replies = await post('probes/watched.js', FILES, ORDER, BAD_ORDER);
      deepEqual(replies, answers(true));
    });

    test('without prepare it gives the same answers with none', async () => {
      const files = { 'src/index.ts': FILES['src/index.ts'].replace('Mapper.prepare(Order);', '') };
      const replies = await post('probes/watched.js', files, ORDER, BAD_ORDER);
      deepEqual(replies, answers(false));
    });

    test('without its last argument, the validator repeats the body', async () => {
      const files = {
        'src/index.ts': FILES['src/index.ts'].replace(/, \(result, c\) .*?^}/ms, ''),
      };
      const [{ data }] = await post('src/index.ts', files, BAD_ORDER);
      deepEqual(data, BAD_ORDER);
    });

    test('embody/mini prepares too', async () => {
      const replies = await post('mini.js', { 'mini.js': PREPARED_MINI }, { at: '2030-05-01' });
      deepEqual(replies, [[{ at: ORDER.placed_at }, true]]);
    });

    test('import and require share one copy, and @Exclude holds', async () => {
      const account = { at: '2030-05-01', password: 'secret' };
      deepEqual(await post('both.js', { 'both.js': BOTH_WAYS }, account), [
        { at: ORDER.placed_at },
      ]);
    });

    test('embody/mini is about as small as from esbuild alone', async () => {
      const [model] = Object.values(MINI_MODELS);
      write(folder, { 'src/small.ts': `${model} export default {};` });
      const bytes = gzippedBytes(await bundleWorker(folder, 'src/small.ts'));
      // Wrangler keeps the name of every function.
      ok(bytes < 1.2 * bundleBytes(model, { resolveDir: folder }), `${bytes} bytes`);
    });
  });
}
