// The files of docs/integrations/angular.md, built by Angular's CLI and run in Chromium.
import { deepEqual, doesNotMatch, equal, match } from 'node:assert/strict';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { shows, withTab } from '../chromium.mjs';
import { discardHost, installHost } from '../host.mjs';
import { recipeFiles } from '../recipe.mjs';
import { outputsOf, write } from '../support.mjs';

/** The tab's requests are answered here, and none reaches a server. */
async function open(tab, dist) {
  const sent = [];
  await tab.route('**', (route) => {
    const { pathname } = new URL(route.request().url());
    return route.fulfill({ path: join(dist, pathname === '/' ? 'index.html' : pathname) });
  });
  await tab.route('**/api/tasks/1', (route) => {
    const json = route.request().postDataJSON();
    if (json) sent.push(json);
    return route.fulfill({ json: json ?? { id: 1, title: 'Tea', due_at: '2030-05-01' } });
  });
  await tab.goto('http://localhost/');
  await shows(tab, 'Tea (2030)');
  return sent;
}

export function check({ tarball }) {
  describe('Angular', () => {
    let dist, log;

    after(() => discardHost('angular'));

    before(async () => {
      const folder = await installHost('angular', tarball);
      write(folder, recipeFiles('docs/integrations/angular.md'));
      const ng = 'node_modules/@angular/cli/bin/ng.js';
      const { stdout, stderr } = await outputsOf(folder, process.execPath, ng, 'build');
      log = stdout + stderr;
      dist = join(folder, 'dist/browser');
    });

    test('embody, embody/core and embody/mini build with no warning', () => {
      match(log, /bundle generation complete/);
      doesNotMatch(log, /warning/i);
    });

    test('the recipe loads, changes, checks and saves a task', () =>
      withTab(async (tab) => {
        const sent = await open(tab, dist);
        await tab.getByText('Postpone').click();
        await shows(tab, 'Tea (2031)');
        await tab.getByLabel('Due').fill('soon');
        await shows(tab, 'Enter a date');
        equal(await tab.getByText('Save').isDisabled(), true);
        await tab.getByLabel('Due').fill('2032-05-01');
        await tab.getByLabel('Title').fill('Coffee');
        await tab.getByText('Save').click();
        await shows(tab, 'Coffee (2032)');
        deepEqual(sent, [{ id: 1, title: 'Coffee', due_at: '2032-05-01T00:00:00.000Z' }]);
      }));

    test('@Exclude holds, and what the recipe warns of is true', () =>
      withTab(async (tab) => {
        await open(tab, dist);
        deepEqual(await tab.evaluate('probes'), {
          isTaskAfterEdit: false,
          titleAfterPatch: 'Tea',
          account: { since: '2030-05-01T00:00:00.000Z' },
        });
      }));
  });
}
