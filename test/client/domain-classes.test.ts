import { Mapper, MappingError, Model, t } from 'embody';
import { endpoint } from 'embody/client';
import { answering, rejectionOf, serve } from './server';

@Model({ transparent: true, immutable: true, args: { code: String } })
class Sku {
  constructor(readonly code: string) {
    if (code.length < 2) throw new Error('a code has two letters or more');
  }
}

@Model({ immutable: true, args: { sku: Sku, quantity: t.int } })
class Line {
  private constructor(
    readonly sku: Sku,
    readonly quantity: number,
  ) {
    if (quantity < 1) throw new Error('a line has items');
  }
}

const replace = endpoint('PUT', '/lines/{sku}', {
  path: { sku: Sku },
  query: { like: [Sku] },
  headers: { 'x-sku': Sku },
  body: Line,
  reply: Line,
});

const sku = new Sku('a/b');
const given = { path: { sku }, query: { like: [sku, 'cd'] }, headers: { 'x-sku': sku } };

test('a transparent class is sent as its value, and a reply is made by the constructor', async () => {
  const { api, requests } = await serve(answering(200, '{"sku":"cd","quantity":2}'));
  const line = await api.call(replace, {
    ...given,
    body: Mapper.create(Line, { sku, quantity: 1 }),
  });
  const [{ url, headers, body }] = requests;
  expect([url, headers['x-sku'], String(body)]).toEqual([
    '/lines/a%2Fb?like=a%2Fb&like=cd',
    'a/b',
    '{"sku":"a/b","quantity":1}',
  ]);
  expect([line instanceof Line, Object.isFrozen(line), line.sku]).toEqual([
    true,
    true,
    new Sku('cd'),
  ]);
});

test('what a constructor refuses is neither sent nor handed over', async () => {
  const { api, requests } = await serve(answering(200, '{"sku":"c","quantity":2}'));
  const unsent = await rejectionOf(api.call(replace, { ...given, body: { sku, quantity: 0 } }));
  expect([unsent.message, requests]).toEqual([expect.stringContaining('a line has items'), []]);
  const unread = await rejectionOf(api.call(replace, { ...given, body: { sku, quantity: 1 } }));
  expect(unread).toBeInstanceOf(MappingError);
  expect(unread.message).toContain('$.sku: a code has two letters or more');
});
