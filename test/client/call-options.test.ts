import { setTimeout as sleep } from 'node:timers/promises';
import { MinLength } from 'class-validator';
import { t } from 'embody';
import { createClient, endpoint } from 'embody/client';
import { all, answering, rejectionOf, serve } from './server';

const get = endpoint('GET', '/', { reply: t.int });
const never = () => new Promise<never>(() => {});

describe('timeout', () => {
  test.each([
    ['the headers', () => {}, {}],
    ['the body', (response) => response.write('1'), {}],
    ['a token', undefined, { auth: { bearer: never } }],
    ['a fetch that heeds no signal', undefined, { fetch: never }],
  ])('throws as AbortSignal.timeout does, while it waits for %s', async (_, answer, options) => {
    const { api } = await serve(answer, { timeout: 30, ...options });
    const error = await rejectionOf(api.call(get));
    expect([error instanceof DOMException, error.name, error.message]).toEqual([
      true,
      'TimeoutError',
      'GET / timed out after 30 ms',
    ]);
  });

  test('a call’s own takes the place of the client’s, and its signal still aborts', async () => {
    const slow = (response) => setTimeout(answering(200, '1'), 20, response);
    const { api } = await serve(slow, { timeout: 1 });
    expect(await api.call(get, { timeout: Infinity })).toBe(1);
    const signal = AbortSignal.abort('enough');
    expect(await rejectionOf(api.call(get, { timeout: 60_000, signal }))).toBe('enough');
  });

  test('a stream is timed until its headers', async () => {
    async function fetch(_, { signal }: RequestInit) {
      const start = async (controller) => {
        await sleep(80, undefined, { signal: signal! });
        controller.enqueue(Buffer.from('1\n'));
        controller.close();
      };
      return new Response(new ReadableStream({ start }));
    }
    const api = createClient({ baseUrl: 'https://example.com', fetch, timeout: 40 });
    const list = endpoint('GET', '/', { reply: { format: 'lines' } });
    expect(await all(await api.call(list))).toEqual([1]);
  });

  test.each([0, -1, NaN, '5'])('cannot be %p', async (timeout: any) => {
    expect(() => createClient({ baseUrl: 'https://example.com', timeout })).toThrow('more than 0');
    await expect((await serve()).api.call(get, { timeout })).rejects.toThrow('$.timeout: expected');
  });
});

describe('init', () => {
  test('goes to fetch, and its headers are added', async () => {
    const fetch = jest.fn(async () => new Response('1'));
    const { api } = await serve(undefined, { fetch, headers: { 'x-a': '1', 'x-b': '1' } });
    await api.call(get, { init: { cache: 'no-store', headers: [['X-B', '2']] } });
    expect(fetch.mock.calls[0]).toMatchObject([
      expect.any(String),
      { method: 'GET', cache: 'no-store', headers: { 'x-a': '1', 'x-b': '2' } },
    ]);
  });

  test('may have a signal, or keep a redirect from being followed, but has no method', async () => {
    const { api, requests } = await serve((response) =>
      response.writeHead(302, { location: '/b' }).end(),
    );
    const signal = AbortSignal.abort('enough');
    expect(await rejectionOf(api.call(get, { init: { signal } }))).toBe('enough');
    await expect(api.call(get, { init: { method: 'PUT' } })).rejects.toThrow('$.init: expected');
    const locate = endpoint('GET', '/', { reply: { 302: null } });
    const { response } = await api.send(locate, { init: { redirect: 'manual' } });
    expect([response.headers.get('location'), requests.length]).toEqual(['/b', 1]);
  });
});

test('a header that an endpoint requires may be given once, to the client', async () => {
  const list = endpoint('GET', '/', {
    headers: { version: { type: String, name: 'X-Version', rules: [MinLength(2)] }, key: String },
  });
  const options = {
    headers: async () => ({ 'x-version': 'v1' }),
    auth: { apiKey: { header: 'Key', value: 'k' } },
  };
  const { api, requests } = await serve(undefined, options);
  await api.call(list);
  await api.call(list, { headers: { version: 'v2' } });
  expect(requests.map(({ headers }) => [headers['x-version'], headers.key])).toEqual([
    ['v1', 'k'],
    ['v2', 'k'],
  ]);
  await expect(api.call(list, { headers: { version: 'v' } })).rejects.toThrow('longer than');
  const lacking = await serve(undefined, { ...options, headers: { 'x-version': undefined } });
  await expect(lacking.api.call(list)).rejects.toThrow('$.headers.version');
});

test('a fetch that keeps a clone of each reply, as a cache does, holds no call up', async () => {
  const clones: Response[] = [];
  const keeping = async (url: string, init: RequestInit) => {
    const response = await fetch(url, init);
    clones.push(response.clone());
    return response;
  };
  const { api } = await serve(
    (response, { url }) => response.writeHead(url === '/' ? 302 : 200, { location: '/a' }).end(url),
    { fetch: keeping, timeout: 60_000 },
  );
  expect(await api.call(endpoint('GET', '/'))).toBeUndefined();
  expect(await Promise.all(clones.map((each) => each.text()))).toEqual(['/', '/a']);
});
