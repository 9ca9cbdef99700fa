// The files of docs/integrations/nextjs.md, built and served by Next.js, and run in Chromium.
import { match } from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { shows, withTab } from '../chromium.mjs';
import { discardHost, installHost } from '../host.mjs';
import { recipeFiles } from '../recipe.mjs';
import { startServer } from '../server.mjs';
import { node, write } from '../support.mjs';

const SUMMARY = 'Tea: 2 hours in 2030';

async function submit(tab, hours) {
  await tab.getByLabel('Title').fill('Tea');
  await tab.getByLabel('Hours').fill(hours);
  await tab.getByLabel('Due').fill('2030-05-01');
  await tab.getByRole('button').click();
}

async function failThenSucceed(tab) {
  await submit(tab, '1.5');
  await shows(tab, 'Enter a whole number');
  await submit(tab, '2');
  await shows(tab, SUMMARY);
}

export function check({ tarball }) {
  describe('Next.js', () => {
    let server;

    before(async () => {
      const folder = await installHost('next', tarball);
      write(folder, recipeFiles('docs/integrations/nextjs.md'));
      await node(folder, 'node_modules/next/dist/bin/next', 'build');
      server = await startServer(folder, process.execPath, 'serve.mjs');
    });

    after(async () => {
      await server?.stop();
      discardHost('next');
    });

    async function open(tab, path) {
      await tab.goto(server.origin + path);
      await shows(tab, 'Hydrated');
    }

    test('a client component inflates the JSON that it is sent', () =>
      withTab(async (tab) => {
        await open(tab, '/card');
        await shows(tab, SUMMARY);
      }));

    test('an instance arrives as its JSON, and an action cannot return one', () =>
      withTab(async (tab) => {
        await open(tab, '/instance');
        await shows(tab, 'Prop: title,hours,due_at; dueAt is undefined');
        await shows(tab, 'Result: refused');
      }));

    test('a server action reads a form that has React’s own inputs', () =>
      withTab(async (tab) => {
        await open(tab, '/action');
        const request = tab.waitForRequest((each) => each.method() === 'POST');
        await failThenSucceed(tab);
        match((await request).postData(), /\$ACTION_/);
      }));

    test('react-hook-form shows issues, and hands over an instance', () =>
      withTab(async (tab) => {
        await open(tab, '/hook-form');
        await failThenSucceed(tab);
      }));

    test('TanStack Query keeps its instances over a refetch, and reports bad data', () =>
      withTab(async (tab) => {
        const task = { title: 'Tea', hours: 2, due_at: '2030-05-01' };
        await tab.route('**/api/tasks', (route) => route.fulfill({ json: [task] }));
        await open(tab, '/query');
        await shows(tab, SUMMARY);
        await tab.getByText('Refetch').click();
        await shows(tab, 'Same');
        task.hours = 1.5;
        await tab.getByText('Refetch').click();
        await shows(tab, '$[0].hours: expected an integer, got 1.5');
      }));
  });
}
