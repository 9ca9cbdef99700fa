import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';

const require = createRequire(import.meta.url);
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

export const small = {
  id: 4120,
  title: 'Moving day',
  draft: false,
  rating: 4.5,
  views: 1893,
  slug: 'moving-day',
  author: { id: 7, name: 'The editor', active: true },
  icon: { url: '/icons/7.png', width: 64, height: 64 },
};

export const catalogue = (scale = 1) => ({
  halls: Object.fromEntries(times(40, (i) => [5000 + i * 37, `Hall ${i}`])),
  shows: Object.fromEntries(
    times(200 * scale, (i) => [
      900000 + i * 113,
      {
        id: i,
        name: `Show ${i}`,
        poster: i % 3 ? null : `/${i}.png`,
        topics: times(3, (j) => i + j),
      },
    ]),
  ),
  dates: times(250 * scale, (i) => ({
    id: i,
    show: 900000 + i,
    hall: 'Main',
    soldOut: i % 7 === 0,
    prices: times(4, (j) => ({ amount: 1000 + j * 250, category: j })),
    tiers: times(4, (j) => ({
      tier: j,
      blocks: times(8, (k) => ({ block: k, rows: k % 4 ? [] : [k] })),
    })),
  })),
});

/** 36 fields, of which a third are optional, a sixth nullable and a sixth of no one type. */
function wideRow(i, depth) {
  const values = [
    (j) => `text ${j}`,
    (j) => i + j,
    (j) => ((i + j) % 3 ? `maybe ${j}` : undefined),
    (j) => ((i * j) % 4 ? undefined : j % 2 === 0),
    (j) => ((i + j) % 2 ? null : j),
    (j) => ((i + j) % 20 ? [j, `${j}`, null][(i + j) % 3] : { at: [j] }),
  ];
  const fields = times(35, (j) => [`field${j}`, values[j % 6](j)]);
  return { ...Object.fromEntries(fields), parent: depth > 0 ? wideRow(i + 1, depth - 1) : null };
}

export const wide = () =>
  JSON.parse(JSON.stringify({ rows: times(200, (i) => wideRow(i, i % 3)) }));

const outline = () => ({
  name: 'Coast',
  rings: times(400, (i) => times(125, (j) => [Math.sin(i + j) * 180, Math.cos(i * j + 1) * 90])),
});

function pullRequests() {
  const events = require('@octokit/webhooks-examples');
  return { events: events.find(({ name }) => name === 'pull_request').examples };
}

/**
 * `objects` marks the documents that are mostly objects, not arrays of numbers. A process loads only
 * its own, since what else is on the heap sways where V8 allocates.
 */
export const workloads = (files) => [
  { name: 'small object', load: () => small },
  { name: 'pull requests', load: pullRequests, objects: true },
  { name: 'catalogue', load: catalogue, objects: true },
  { name: 'numbers', load: outline },
  ...files.map((file) => ({
    name: basename(file),
    load: () => JSON.parse(readFileSync(file, 'utf8')),
  })),
];
