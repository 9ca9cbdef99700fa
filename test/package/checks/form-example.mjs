// The form of examples/form in Chromium: its errors stand beside its fields, in either language.
import { deepEqual, equal } from 'node:assert/strict';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { buildSync } from 'esbuild';
import { shows, withTab } from '../chromium.mjs';
import { root } from '../support.mjs';

const folder = join(root, 'examples/form');

/** A form with each kind of control that the example's own lacks. */
const CONTROLS = `<form>
  <input name="at" type="datetime-local" /> <input name="day" type="date" />
  <input name="lines[0].qty" /> <input name="lines[1][qty]" /> <input name="absent" value="old" />
  <input name="size" type="radio" value="s" checked /> <input name="size" type="radio" value="m" />
  <input name="extras" type="checkbox" value="a" checked /> <input name="extras" type="checkbox" value="b" />
  <select name="tags" multiple><option selected>x</option><option>y</option><option>z</option></select>
  <textarea name="note"></textarea> <input name="photo" type="file" />
</form>`;

export function check({ installed }) {
  const bundle = (file, options) =>
    buildSync({
      entryPoints: [join(folder, file)],
      alias: { embody: join(installed, 'node_modules/embody/dist/esm') },
      target: 'es2022',
      bundle: true,
      write: false,
      ...options,
    }).outputFiles[0].text;

  /** The tab's requests are answered here, and none reaches a server. */
  async function open(tab) {
    const body = bundle('page.ts', { format: 'esm' });
    await tab.route('**', (route) => route.fulfill({ path: join(folder, 'index.html') }));
    await tab.route('**/page.js', (route) =>
      route.fulfill({ body, contentType: 'text/javascript' }),
    );
    await tab.goto('http://localhost/');
    await shows(tab, 'Book a stay');
  }

  async function send(tab, values) {
    for (const [id, value] of Object.entries(values)) await tab.fill(`#${id}`, value);
    await tab.click('[data-text="send"]');
  }

  describe('the form example', () => {
    test('shows its errors beside its fields, in two languages', () =>
      withTab(async (tab) => {
        await open(tab);
        await send(tab, { guests: '1.5', leaves: '2030-05-01' });
        const english = ['Fill in “Name”', 'Enter a whole number', 'Fill in “Arrival”', '', '', ''];
        deepEqual(await tab.locator('.error').allTextContents(), english);
        await tab.selectOption('#language', 'de');
        await shows(tab, 'Bitte „Name“ ausfüllen');
        await send(tab, { name: 'Support', guests: '2', arrives: '2030-05-02' });
        equal(await tab.textContent('#leaves-error'), 'Bitte einen Tag nach der Anreise wählen');
        await send(tab, { leaves: '2030-05-03' });
        await shows(tab, 'Gebucht für Support');
      }));

    test('is filled from an instance', () =>
      withTab(async (tab) => {
        await open(tab);
        await tab.click('#edit');
        equal(
          await tab.evaluate('`${new URLSearchParams(new FormData(document.forms[0]))}`'),
          'name=Support&guests=2&arrives=2030-05-01&leaves=2030-05-03&room=double&breakfast=on',
        );
      }));

    test('its fill function takes every kind of control', () =>
      withTab(async (tab) => {
        const json = {
          at: '2030-05-02T10:30:00.000Z',
          day: '2030-05-02T00:00:00.000Z',
          lines: [{ qty: 1 }, { qty: 2 }],
          size: 'm',
          extras: ['b'],
          tags: ['y', 'z'],
          note: 'Hi',
        };
        await tab.setContent(CONTROLS);
        await tab.addScriptTag({ content: bundle('fill.ts', { globalName: 'example' }) });
        await tab.evaluate(`example.fill(document.forms[0], ${JSON.stringify(json)})`);
        const entries = await tab.evaluate('[...new FormData(document.forms[0])].slice(0, -1)');
        equal(
          entries.map((entry) => entry.join('=')).join(' '),
          'at=2030-05-02T10:30 day=2030-05-02 lines[0].qty=1 lines[1][qty]=2 absent= size=m extras=b tags=y tags=z note=Hi',
        );
      }));
  });
}
