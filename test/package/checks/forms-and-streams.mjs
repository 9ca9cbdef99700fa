// A real form that Chromium posts to a server, and streams inside its page.
import { deepEqual, equal, ok } from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buffer, json } from 'node:stream/consumers';
import { before, describe, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { buildSync } from 'esbuild';
import { visit } from '../chromium.mjs';
import { here, node, read, root, TSC, tsconfig, write } from '../support.mjs';

const ORDERS = '[{"id":9007199254740993,"note":"名前😀"},{"id":2,"note":"\\"]"}]';
const NOTES = ['9007199254740993 名前😀', '2 "]'];

const BOOKING = {
  note: 'Zoë & 名前 = 1+1',
  nights: 2,
  arrival: '2024-02-29T15:30:00.000Z',
  payment: 'cash',
  agreed: true,
  rooms: [4, 6],
  extras: [],
  guests: [
    { name: 'Ada', vegan: false },
    { name: 'Bo', vegan: true },
  ],
  alerts: { mail: false },
};

async function formIn(request) {
  if (request.method === 'GET') return new URL(request.url, 'http://127.0.0.1').searchParams;
  return new Response(await buffer(request), { headers: request.headers }).formData();
}

/** The forms that the page submitted, what it reported, and whether it hung up on the endless stream. */
async function runPage(folder, script) {
  const seen = { forms: [] };
  let release;
  const reported = new Promise((resolve) => (release = resolve));
  let hangUp;
  const hungUp = new Promise((resolve) => (hangUp = resolve));
  const routes = {
    '/': (_, response) => response.end(read(folder, 'page.html')),
    '/page.js': (_, response) => response.setHeader('content-type', 'text/javascript').end(script),
    '/wait': (_, response) => reported.then(() => response.end()),
    async '/booking'(request, response) {
      seen.forms.push(await formIn(request));
      response.end('done');
    },
    async '/orders'(_, response) {
      for (const byte of Buffer.from(`{"data":${ORDERS}}`)) {
        response.write(Buffer.of(byte));
        await setTimeout(1);
      }
      response.end();
    },
    '/endless'(_, response) {
      response.setHeader('content-type', 'application/jsonl').write('{"id":1,"note":""}\n');
      response.on('close', () => hangUp(true));
    },
    async '/report'(request, response) {
      seen.report = await json(request);
      // The report can overtake the hang-up. Meanwhile the page stays open, since closing it hangs up too.
      seen.hungUp = await Promise.race([hungUp, setTimeout(20_000, false, { ref: false })]);
      response.end();
      release();
    },
  };
  await visit((request, response) => {
    response.setHeader('content-type', 'text/html; charset=utf-8');
    const route = routes[request.url.split('?')[0]];
    return route ? route(request, response) : response.writeHead(404).end();
  });
  return seen;
}

export function check({ installed }) {
  const folder = join(installed, 'forms-and-streams');
  cpSync(join(here, 'forms-and-streams'), folder, { recursive: true });
  write(folder, { 'tsconfig.json': tsconfig(['page.ts'], { outDir: 'out' }) });
  const require = createRequire(join(folder, 'server.js'));
  const { Mapper } = require('embody');

  test('forms and streams fit Node’s types', async () => {
    const typeRoots = [join(root, 'node_modules/@types')];
    const options = {
      lib: ['es2023'],
      types: ['node'],
      typeRoots,
      declaration: true,
      noEmit: true,
    };
    write(folder, { 'server.json': tsconfig(['server.ts'], options) });
    await node(folder, TSC[6], '--project', 'server.json');
  });

  describe('forms and streams in Chromium', () => {
    let seen;
    before(async () => {
      // With only the DOM's types, so this also shows that its forms, streams and responses fit.
      await node(folder, TSC[6]);
      const entryPoints = [join(folder, 'out/page.js')];
      const { outputFiles } = buildSync({ entryPoints, bundle: true, minify: true, write: false });
      seen = await runPage(folder, outputFiles[0].text);
    });

    test('a form sent as a query, as a URL-encoded body and in parts', () => {
      const { Booking } = require('./out/models.js');
      const bookings = seen.forms.map((form) => Mapper.fromForm(Booking, form));
      deepEqual(Mapper.toJSON(bookings), [BOOKING, BOOKING, BOOKING]);
    });

    test('its files', async () => {
      const { BookingWithFiles } = require('./out/models.js');
      const { passport, visa, scans } = Mapper.fromForm(BookingWithFiles, seen.forms[2]);
      deepEqual([passport.name, await passport.text()], ['pass é.txt', 'ÿ\r\n']);
      deepEqual([visa, scans.map(({ size }) => size)], [undefined, [1, 0]]);
    });

    test('the form inside the page', () => {
      deepEqual(seen.report.inPage, ['pass é.txt', null, 2, BOOKING.guests]);
    });

    test('streams, in and out', () => {
      const { fromResponse, fromBlob, cutOff, looped } = seen.report;
      deepEqual([fromResponse, fromBlob], [NOTES, NOTES]);
      deepEqual(cutOff, [
        NOTES[0],
        'MappingError: $[1]: invalid JSON at line 2, column 20: unexpected end; the text is cut off',
      ]);
      equal(looped, ORDERS);
      ok(seen.hungUp);
    });
  });
}
