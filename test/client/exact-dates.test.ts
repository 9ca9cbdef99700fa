import { defineClass, Mapper, t } from 'embody';
import { endpoint } from 'embody/client';
import { answering, serve } from './server';

const Instant = t.date({ exact: true });
const Run = defineClass('Run', { at: Instant });
const TEXT = '2030-01-02T03:04:05.123456Z';

test.each([
  ['iso', '2030-01-02T05:04:05,123456789+02:00', '2030-01-02T03:04:05.123456789Z'],
  ['iso', '1969-12-31T23:59:59.999999Z', '1969-12-31T23:59:59.999999Z'],
  ['iso', '2030-01-02T03:04:05.12Z', '2030-01-02T03:04:05.120Z'],
  ['iso-seconds', '2030-01-02T03:04:05.000456Z', '2030-01-02T03:04:05.000456Z'],
  ['iso-seconds', '2030-01-02T03:04:05Z', '2030-01-02T03:04:05Z'],
  ['sql', '2030-01-02 03:04:05.000456', '2030-01-02 03:04:05.000456'],
] as const)('in the format %s, %s is written as %s', (format, text, written) => {
  const date = Mapper.fromJSON(Instant, text);
  expect(Mapper.toJSON(date, { type: t.date({ format, exact: true }) })).toBe(written);
});

test('it is an ordinary Date, whose digits last through a clone and until its time changes', () => {
  const run = Mapper.fromJSON(Run, { at: TEXT });
  expect(run.at).toStrictEqual(new Date('2030-01-02T03:04:05.123Z'));
  expect(Mapper.toJSON(run.at, { type: Date })).toBe('2030-01-02T03:04:05.123Z');
  expect(Mapper.toJSON(Mapper.clone(run))).toEqual({ at: TEXT });
  run.at.setUTCSeconds(6);
  expect(Mapper.toJSON(run)).toEqual({ at: '2030-01-02T03:04:06.123Z' });
});

test('a change past the millisecond is in a diff, and a patch makes it', () => {
  const later = { at: '2030-01-02T03:04:05.123457Z' };
  const run = Mapper.fromJSON(Run, { at: TEXT });
  expect(Mapper.diff(run, Mapper.fromJSON(Run, later))).toEqual(later);
  Mapper.patch(run, later);
  expect(Mapper.toJSON(run)).toEqual(later);
});

test.each([{ format: 'unix' }, { format: 'date' }, { precision: 'seconds' }] as const)(
  'it cannot be exact with %j',
  (options) => {
    expect(() => Mapper.fromJSON(t.date({ ...options, exact: true }), TEXT)).toThrow('exact');
  },
);

test('a time from a reply goes back whole, in a query and in a body', async () => {
  const { api, requests } = await serve(answering(200, JSON.stringify({ at: TEXT })));
  const { at } = await api.call(endpoint('GET', '/', { reply: Run }));
  const filter = endpoint('POST', '/', { query: { after: Instant }, body: { before: [Instant] } });
  await api.call(filter, { query: { after: at }, body: { before: [at] } });
  expect([decodeURIComponent(requests[1].url), String(requests[1].body)]).toEqual([
    `/?after=${TEXT}`,
    `{"before":["${TEXT}"]}`,
  ]);
});
