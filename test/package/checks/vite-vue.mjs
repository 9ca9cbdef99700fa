// The files of docs/integrations/vite-vue.md, as they stand there, built by Vite and run in Chromium.
import { deepEqual, match } from 'node:assert/strict';
import { cpSync, existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import vue from '@vitejs/plugin-vue';
import { build } from 'vite';
import { visit } from '../chromium.mjs';
import { recipeFiles } from '../recipe.mjs';
import { here, read, write } from '../support.mjs';

const PAGE = 'docs/integrations/vite-vue.md';

/** Lays the files out as Vite's own template does, and gives the folder of the build. */
async function buildApp(folder, files) {
  cpSync(join(here, 'vite-vue'), folder, { recursive: true });
  write(folder, { 'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] } });
  write(folder, files);
  const modules = write(join(folder, 'node_modules'), {});
  symlinkSync(join(here, 'node_modules/vue'), join(modules, 'vue'), 'junction');
  await build({ root: folder, configFile: false, logLevel: 'error', plugins: [vue()] });
  return join(folder, 'dist');
}

const STORED = '{"id":1,"title":"first","created_at":"2023-05-01T00:00:00Z"}';
const SAVED = '{"title":"saved","created_at":"2024-05-01T00:00:00Z"}';

/** Gives what the page reported, and the bodies that it sent. */
async function runApp(dist) {
  const seen = { report: undefined, sent: [] };
  let finish;
  const finished = new Promise((resolve) => (finish = resolve));
  await visit(async (request, response) => {
    const [path, query] = request.url.split('?');
    const file = join(dist, path === '/' ? 'index.html' : path);
    if (existsSync(file)) {
      response.setHeader('content-type', path === '/' ? 'text/html' : 'text/javascript');
      return response.end(read(file));
    }
    if (path === '/wait') seen.report = await finished;
    if (path === '/done') finish(decodeURIComponent(query));
    if (path !== '/api/tasks/1') return response.end();
    if (request.method === 'GET') return response.end(STORED);
    seen.sent.push(await text(request));
    response.end(SAVED);
  });
  return seen;
}

export function check({ installed }) {
  test('the recipe for Vite and Vue loads, edits and saves', async () => {
    deepEqual(await runApp(await buildApp(join(installed, 'vue'), recipeFiles(PAGE))), {
      report: 'first (2023), edited (2023), saved (2024)',
      sent: ['{"id":1,"title":"edited","created_at":"2023-05-01T00:00:00.000Z"}'],
    });
  });

  test('without experimentalDecorators it fails as the recipe says', async () => {
    const files = { ...recipeFiles(PAGE), 'tsconfig.app.json': { include: ['src'] } };
    const { report } = await runApp(await buildApp(join(installed, 'vue-standard'), files));
    match(report, /SyntaxError/);
  });
}
