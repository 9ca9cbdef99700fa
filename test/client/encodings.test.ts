import { t } from 'embody';
import { endpoint } from 'embody/client';
import { all, answering, rejectionOf, serve } from './server';

describe('allowReserved', () => {
  const reserved = { q: { allowReserved: true } };

  test('keeps an escape in a query and in a form, and encodes a stray %', async () => {
    const { api, requests } = await serve();
    const search = endpoint('POST', '/', {
      query: { q: String },
      body: { format: 'form', type: { q: String } },
      styles: { query: reserved, body: reserved },
    });
    const q = 'a%2Fb/c:5%&é😀';
    await api.call(search, { query: { q }, body: { q } });
    const sent = 'q=a%2Fb/c:5%25%26%C3%A9%F0%9F%98%80';
    expect([requests[0].url, String(requests[0].body)]).toEqual([`/?${sent}`, sent]);
  });

  test('keeps a value within its segment of a path', async () => {
    const { api, requests } = await serve();
    const find = endpoint('GET', '/a/{q}', { styles: { path: reserved } });
    await api.call(find, { path: { q: 'x:y@z%2F/?#' } });
    expect(requests[0].url).toBe('/a/x:y@z%2F%2F%3F%23');
    await expect(api.call(find, { path: { q: '%2E.' } })).rejects.toThrow('a segment of a path');
  });
});

test('the style cookie escapes nothing, and refuses what would end the cookie', async () => {
  const { api, requests } = await serve();
  const visit = endpoint('GET', '/', {
    cookies: { ids: [String] },
    styles: { cookies: { ids: { style: 'cookie' } } },
  });
  await api.call(visit, { cookies: { ids: ['a/b=', '5%'] } });
  expect(requests[0].headers.cookie).toBe('ids=a/b=; ids=5%');
  await expect(api.call(visit, { cookies: { ids: ['a;b'] } })).rejects.toThrow('a semicolon');
});

test.each([
  [{ format: 'json', type: { ids: [t.int] } }, { ids: [1] }, '/?%7B%22ids%22%3A%5B1%5D%7D'],
  [{ format: 'form', type: { a: String, b: t.int } }, { a: 'x y', b: 2 }, '/?a=x%20y&b=2'],
  [{ format: 'text' }, 'a&b', '/?a%26b'],
  [{ format: 'text', optional: true }, undefined, '/'],
] as const)('a query may be one value: %j', async (content, query, url) => {
  const { api, requests } = await serve();
  await api.call(endpoint('GET', '/', { query: content }), { query });
  expect(requests[0].url).toBe(url);
});

test.each([
  ['lines', 'application/jsonl', '{"n":1}\n{"n":2}\n'],
  ['sequence', 'application/json-seq', '\x1e{"n":1}\n\x1e{"n":2}\n'],
] as const)('a body and a reply may be in the format %s', async (format, mediaType, text) => {
  const { api, requests } = await serve(answering(200, text, mediaType));
  const echo = endpoint('POST', '/', {
    body: { format, type: { n: t.int } },
    reply: { format, type: t.record(t.int) },
  });
  const body = [{ n: 1 }, { n: 2 }];
  expect(await all(await api.call(echo, { body }))).toEqual(body);
  expect([requests[0].headers['content-type'], String(requests[0].body)]).toEqual([
    mediaType,
    text,
  ]);
  const error = await rejectionOf(api.call(echo, { body: [{ n: 1 }, { n: 'x' }] }));
  expect(error.issues[0].path).toEqual(['body', 1, 'n']);
});
