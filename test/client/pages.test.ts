import { t } from 'embody';
import { endpoint, ReplyError } from 'embody/client';
import { all, rejectionOf, serve } from './server';

const list = endpoint('GET', '/items', {
  query: { page: { type: t.int, optional: true } },
  reply: [t.int],
});

const pageOf = (url: string) => Number(/page=(\d)/.exec(url)?.[1] ?? 1);

/** Answers each page with its number, and with the Link header that is listed for it. */
const linking =
  (links: () => string[]) =>
  (response, { url }) =>
    response.writeHead(200, { link: links()[pageOf(url) - 1] ?? '' }).end(`[${pageOf(url)}]`);

test('it follows Link, with the credentials, and asks for a page only when that is wanted', async () => {
  let tokens = 0;
  const auth = { bearer: () => `t${++tokens}`, apiKey: { query: 'key', value: 'k' } };
  const { api, baseUrl, requests } = await serve(
    linking(() => [
      `<${baseUrl}/items?page=9>; rel="last"; title="a, <b>; rel=next", <?page=2&ids=1,2;3>; REL=next`,
      `<${baseUrl}/items?key=k&page=3>; rel="prefetch next"`,
      '</items?page=2>; rel="prev"',
    ]),
    { auth },
  );
  const pages = api.pages(list);
  expect([(await pages.next()).value, requests.length]).toEqual([[1], 1]);
  expect(await all(pages)).toEqual([[2], [3]]);
  expect(requests.map(({ url, headers }) => [url, headers.authorization])).toEqual([
    ['/items?key=k', 'Bearer t1'],
    ['/items?page=2&ids=1,2;3&key=k', 'Bearer t2'],
    ['/items?key=k&page=3', 'Bearer t3'],
  ]);
});

test('no credential goes to another origin, nor to where that one links', async () => {
  const home = await serve(
    linking(() => [`<${other.baseUrl}/?page=2&key=%73ecret>; rel=next`]),
    {
      auth: { bearer: 'secret', apiKey: [{ query: 'key', value: 'secret' }] },
      headers: { 'x-account': 'secret' },
    },
  );
  const other = await serve(linking(() => ['', `<${home.baseUrl}/?page=3>; rel=next`]));
  expect(await all(home.api.pages(list))).toEqual([[1], [2], [3]]);
  const sent = [...home.requests, ...other.requests];
  expect(sent.map((each) => JSON.stringify(each).includes('ecret'))).toEqual([true, false, false]);
});

test.each([
  ['</items>; rel=next', 'has been read'],
  ['<ftp://127.0.0.1/>; rel=next', 'cannot be fetched'],
])('the link %s is a ReplyError, once its page has been given', async (link, message) => {
  const pages = (await serve(linking(() => [link]))).api.pages(list);
  expect((await pages.next()).value).toEqual([1]);
  const error = await rejectionOf(pages.next());
  expect([error instanceof ReplyError, error.message]).toEqual([
    true,
    expect.stringContaining(message),
  ]);
});

test('next gives each call’s options, and the first call’s signal lasts', async () => {
  const { api } = await serve(linking(() => ['</other>; rel=next']));
  const next = async ({ data: [page], response }) =>
    response.ok && page < 3 ? { query: { page: page + 1 } } : undefined;
  expect(await all(api.pages(list, {}, next))).toEqual([[1], [2], [3]]);

  const controller = new AbortController();
  const pages = api.pages(list, { signal: controller.signal }, next);
  await pages.next();
  controller.abort('enough');
  expect(await rejectionOf(pages.next())).toBe('enough');
});
