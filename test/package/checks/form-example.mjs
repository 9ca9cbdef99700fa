// The form of examples/form in Chromium: its errors stand beside its fields, in either language.
import { deepEqual } from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { buildSync } from 'esbuild';
import { visit } from '../chromium.mjs';
import { root } from '../support.mjs';

const folder = join(root, 'examples/form');

/** Fills the form in and sends it, then changes the language, as a visitor would. */
const visitor = (values, language) => `<script type="module">
  const form = document.querySelector('form');
  for (const [name, value] of Object.entries(${JSON.stringify(values)})) form.elements[name].value = value;
  form.requestSubmit();
  const select = document.querySelector('#language');
  select.value = '${language}';
  select.dispatchEvent(new Event('change'));
</script>`;

/** The texts beside the four fields, and then the result. */
async function textsAfter(script, values, language) {
  const page = readFileSync(join(folder, 'index.html'), 'utf8') + visitor(values, language);
  const html = await visit((request, response) => {
    const isScript = request.url === '/page.js';
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
    response.end(isScript ? script : page);
  });
  return [...html.matchAll(/(?:class="error"|<output)>([^<]*)</g)].map(([, text]) => text);
}

export function check({ installed }) {
  test('the form example shows its errors in two languages', async () => {
    const [{ text }] = buildSync({
      entryPoints: [join(folder, 'page.ts')],
      alias: { 'embody/mini': join(installed, 'node_modules/embody/dist/esm/mini.js') },
      target: 'es2022',
      bundle: true,
      format: 'esm',
      write: false,
    }).outputFiles;
    const bad = { guests: '1.5', leaves: '2030-05-01' };
    deepEqual(await textsAfter(text, bad, 'en'), [
      'Fill in “Name”',
      'Enter a whole number',
      'Fill in “Arrival”',
      '',
      '',
    ]);
    const backwards = { name: 'Ada', guests: '2', arrives: '2030-05-02', leaves: '2030-05-01' };
    deepEqual(await textsAfter(text, backwards, 'de'), [
      '',
      '',
      '',
      'Bitte einen Tag nach der Anreise wählen',
      '',
    ]);
    deepEqual(await textsAfter(text, { ...backwards, leaves: '2030-05-03' }, 'de'), [
      '',
      '',
      '',
      '',
      'Gebucht für Ada',
    ]);
  });
}
