import { inspect } from 'node:util';
import { defineClass, Mapper, t } from 'embody';
import { ApiError, createClient, endpoint } from 'embody/client';
import { answering, rejectionOf, serve } from './server';

const KEY = 'sk-live/0123456789abcdefghijklmnopqrstuvwxyz0123456789';
const get = endpoint('GET', '/', { reply: defineClass('Count', { n: t.int }) });
const post = endpoint('POST', '/', { body: t.int });

const WAYS = {
  bearer: { auth: { bearer: async () => KEY } },
  basic: { auth: { basic: { username: 'é', password: KEY } } },
  'a key in a header': { auth: { apiKey: { header: 'X-Account', value: KEY } } },
  'a key in the query': { auth: { apiKey: { query: 'key', value: () => KEY } } },
  'a key in a cookie': { auth: { apiKey: [{ cookie: 'sid', value: KEY }] } },
  'the client’s own header': { headers: () => new Headers({ 'X-Token': KEY }) },
};
const BASIC = Buffer.from(`é:${KEY}`).toString('base64');
const showsKey = (value) =>
  /0123456|sk-live/.test(inspect(value, { depth: null })) ||
  inspect(value, { depth: null }).includes(BASIC);

test('each kind is sent in its place, and none to an endpoint that needs none', async () => {
  const sent: any[] = [];
  for (const options of Object.values(WAYS)) {
    const { api, requests } = await serve(undefined, options);
    await api.call(endpoint('GET', '/'));
    await api.call(endpoint('GET', '/', { auth: false }));
    expect(showsKey(requests[1])).toBe(!('auth' in options));
    sent.push(requests[0]);
  }
  expect(sent).toMatchObject([
    { headers: { authorization: `Bearer ${KEY}` } },
    { headers: { authorization: `Basic ${BASIC}` } },
    { headers: { 'x-account': KEY } },
    { url: `/?key=${encodeURIComponent(KEY)}` },
    { headers: { cookie: `sid=${KEY}` } },
    { headers: { 'x-token': KEY } },
  ]);
});

describe.each(Object.entries(WAYS))('%s', (_, options) => {
  test('does not follow a redirect to another origin, nor come back with it', async () => {
    const home = await serve(
      (response, { url }) =>
        url === '/back'
          ? response.end()
          : response.writeHead(307, { location: other.baseUrl }).end(),
      options,
    );
    const other = await serve((response) =>
      response.writeHead(307, { location: `${home.baseUrl}/back` }).end(),
    );
    await home.api.call(post, { body: 7 });
    expect([...home.requests, ...other.requests].map(showsKey)).toEqual([true, false, false]);
    expect([other.requests[0].method, other.requests[0].body.toString()]).toEqual(['POST', '7']);
  });

  test('is in no error, even if the server or fetch echoes it', async () => {
    const echo = (status) => (response, request) =>
      answering(status, JSON.stringify({ n: KEY, request }))(response);
    const failing = async (url, init) =>
      Promise.reject(Object.assign(new Error(`no route to ${url}`), { init }));
    for (const { api } of [
      await serve(echo(401), options),
      await serve(echo(200), options),
      await serve(undefined, { ...options, fetch: failing }),
    ])
      expect(showsKey(await rejectionOf(api.call(get)))).toBe(false);
  });
});

test('a redirect within the origin keeps them, and a 303 drops the body', async () => {
  const { api, requests } = await serve(
    (response, { url }) => response.writeHead(url === '/' ? 303 : 200, { location: '/done' }).end(),
    WAYS.bearer,
  );
  await api.call(post, { body: 7 });
  expect(requests[1]).toMatchObject({
    method: 'GET',
    url: '/done',
    headers: { authorization: `Bearer ${KEY}` },
  });
  expect([requests[1].body.length, requests[1].headers['content-type']]).toEqual([0, undefined]);
});

test.each([
  ['/', 'more than 20 times'],
  ['ftp://127.0.0.1/', 'cannot be fetched'],
])('a redirect to %s is an ApiError', async (location, message) => {
  const { api } = await serve((response) => response.writeHead(302, { location }).end());
  const error = await rejectionOf(api.call(get));
  expect([error instanceof ApiError, error.message]).toEqual([
    true,
    expect.stringContaining(message),
  ]);
});

test('one that cannot be sent is refused, and not shown', async () => {
  const { api, requests } = await serve(undefined, { auth: { bearer: `${KEY}\n` } });
  const error = await rejectionOf(api.call(get));
  expect([error.message, showsKey(error), requests]).toEqual([
    expect.stringContaining('line break'),
    false,
    [],
  ]);
  expect(() => createClient({ baseUrl: 'https://me:0123456@example.com' })).toThrow(
    /^(?!.*0123456).*cannot hold a password/s,
  );
});

describe('a secret that the server echoes is in no error', () => {
  const SECRET = 'a"b\\né/<\n zebra quagga okapi giraffe antelope gazelle';
  const Card = defineClass('Card', { label: String, pin: { type: String, secret: true } });
  const Account = defineClass('Account', { name: String, card: Card });
  const account = { name: 'Ada', card: { label: 'Visa', pin: SECRET } };
  const shown = /zebra|quagga|okapi|a\\*"b/;

  const asASCII = (json: string) =>
    json.replace(/[/<é]/g, (char) =>
      char === '/' ? '\\/' : `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  const twice = (text: string) => JSON.stringify({ got: text });

  async function messageOf(described, given, encode = (text: string) => text, status = 400) {
    const { api } = await serve((response, { body }) =>
      answering(status, encode(body.toString()))(response),
    );
    return (await rejectionOf(api.call(described, given))).message;
  }

  test.each([
    ['once', (text) => text],
    ['twice', twice],
    ['three times', (text) => twice(twice(text))],
    ['twice, with more escapes', (text) => asASCII(twice(asASCII(text)))],
    ['twice, and cut short', (text) => twice(text).replace(/ giraffe.*/, '')],
  ])('in JSON that was encoded %s', async (_, encode) => {
    const put = endpoint('PUT', '/', { body: Account });
    const message = await messageOf(put, { body: account }, encode);
    expect(message).toMatch(/Ada.*Visa.*\*\*\*/);
    expect(message).not.toMatch(shown);
  });

  test('in an issue of the reply', async () => {
    const put = endpoint('PUT', '/', { body: Card, reply: t.int });
    const encode = (text) => JSON.stringify(JSON.stringify(JSON.parse(text).pin));
    expect(await messageOf(put, { body: account.card }, encode, 200)).not.toMatch(shown);
  });

  test('within a secret field of any type', async () => {
    const body = {
      keys: { type: t.map([String]), secret: true },
      born: { type: t.date({ format: 'date' }), secret: true },
    };
    const given = { keys: new Map([['a', ['zebra']]]), born: new Date('1815-12-10') };
    const message = await messageOf(endpoint('PUT', '/', { body }), { body: given });
    expect(message).toContain('{"keys":{"a":["***"]},"born":"***"}');
  });

  const Flat = defineClass('Flat', {
    name: String,
    card: Card,
    other: { type: defineClass('Other', { note: String }), flatten: true, secret: true },
  });

  test.each([
    ['a body', { body: Account }, 'Ada'],
    ['a reply', { reply: Account }, 'Ada'],
    ['a reply that lacks the field', { reply: defineClass('Named', { name: String }) }, 'Ada'],
    ['a flattened secret', { reply: Flat }, '***'],
    ['no class', {}, '***'],
  ])('in changes, for an endpoint with %s', async (_, options, name) => {
    const before = Mapper.fromJSON(Account, { name: '', card: { label: '', pin: '' } });
    const changes = Mapper.diff(before, Mapper.fromJSON(Account, account));
    const message = await messageOf(endpoint('PATCH', '/', options), { changes });
    expect(message).toContain(`"name":"${name}"`);
    expect(message).toContain('"pin":"***"');
  });
});

test('a redirect to another origin keeps the headers that say what is wanted', async () => {
  const other = await serve();
  const { api } = await serve(
    (response) => response.writeHead(307, { location: other.baseUrl }).end(),
    { auth: { apiKey: { header: 'Prefer', value: KEY } } },
  );
  const headers = { range: 'bytes=0-9', 'if-range': '"a"', 'idempotency-key': 'k-1' };
  await api.call(post, { body: 7, headers: { ...headers, 'x-account': KEY } });
  expect([other.requests[0].headers, showsKey(other.requests)]).toMatchObject([headers, false]);
});

test.each([
  ['Idempotency-Key', true],
  ['X-Idempotency-Token', true],
  ['X-Author', true],
  ['X-Api-Key', false],
  ['X-Authorization', false],
])('the header %s is ordinary, and so shown in an error: %s', async (name, isShown) => {
  const { api } = await serve(answering(409, 'order-4711 was used'));
  const { message } = await rejectionOf(api.call(get, { headers: { [name]: 'order-4711' } }));
  expect(message.includes('order-4711')).toBe(isShown);
});
