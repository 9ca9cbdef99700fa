import { defineClass, t } from 'embody';
import { endpoint } from 'embody/client';
import { replyingWith, serve } from './server';

const JPEG = Uint8Array.of(0xff, 0xd8, 0xff, 0xe0);
const [MERGE, PATCH] = ['application/merge-patch+json', 'application/json-patch+json'];

async function requestOf(options, given, client = {}) {
  const { api, requests } = await serve(undefined, client);
  await api.call(endpoint('PATCH', '/', options), given);
  return requests[0];
}

const typeOf = async (body, given, client = {}) =>
  (await requestOf({ body }, given, client)).headers['content-type'];

describe('a client’s content-type', () => {
  const form = { format: 'form', type: { a: t.int } };
  const FORM = 'application/x-www-form-urlencoded';

  test.each([
    ['application/vnd.api+json', t.int, 1, 'application/vnd.api+json'],
    ['text/plain', t.int, 1, 'text/plain'],
    ['application/xml', { format: 'text' }, '<a/>', 'application/xml'],
    [`${FORM}; charset=utf-8`, form, { a: 1 }, `${FORM}; charset=utf-8`],
    ['application/json', form, { a: 1 }, FORM],
    ['application/json', Uint8Array, JPEG, 'application/octet-stream'],
    ['application/json', { format: 'json', mediaType: MERGE }, {}, MERGE],
    ['application/json', undefined, undefined, undefined],
  ])('%s, for a body of %j', async (ofClient, described, body, sent) => {
    const headers = { 'Content-Type': ofClient };
    expect(await typeOf(described, { body }, { headers })).toBe(sent);
  });

  test('gives way to a call’s own, which is sent even with no body', async () => {
    const [ofClient, headers] = ['a/b', 'c/d'].map((type) => ({ 'content-type': type }));
    expect(await typeOf(t.int, { body: 1, headers }, { headers: ofClient })).toBe('c/d');
    expect(await typeOf(undefined, { init: { headers } })).toBe('c/d');
  });
});

test.each([
  ['image/png, image/jpeg', new Blob(['x'], { type: 'image/jpeg' }), 'image/jpeg'],
  ['image/png, image/jpeg', new Blob([JPEG]), 'image/jpeg'],
  ['image/png, image/jpeg', JPEG, 'image/jpeg'],
  ['image/*', JPEG, 'image/jpeg'],
  ['image/png, image/jpeg', Uint8Array.of(1), 'application/octet-stream'],
  ['application/octet-stream', new Blob(['x'], { type: 'text/csv' }), 'application/octet-stream'],
])('bytes for %s get the type that is true: %#', async (mediaType, body, sent) => {
  expect(await typeOf({ format: 'bytes', mediaType }, { body })).toBe(sent);
});

test.each([
  [`${PATCH}, ${MERGE}`, [t.unknown], { changes: { a: 1 } }, MERGE],
  [`${PATCH}, ${MERGE}`, t.unknown, { body: [] }, PATCH],
  [`${PATCH}, ${MERGE}`, t.unknown, { body: {} }, MERGE],
  [`application/json, ${MERGE}`, t.unknown, { changes: {} }, MERGE],
  [`application/json, ${MERGE}`, t.unknown, { body: {} }, 'application/json'],
  [PATCH, t.unknown, { changes: {} }, MERGE],
  [undefined, t.unknown, { changes: {} }, 'application/json'],
])('a patch for %s is labelled as what it is: %#', async (mediaType, type, given, sent) => {
  expect(await typeOf({ format: 'json', type, mediaType }, given)).toBe(sent);
});

test('each part of a multipart body has its type, and only a file has a file’s name', async () => {
  const Meta = defineClass('Meta', { title: String });
  const { headers, body } = await requestOf(
    {
      body: { meta: Meta, items: [Meta], csv: String, 'a"\r\nb': t.int, photo: Blob },
      styles: {
        body: {
          meta: { style: 'json' },
          items: { style: 'json', explode: true, contentType: 'application/ld+json' },
          csv: { contentType: 'text/csv' },
          photo: { contentType: 'image/png, image/jpeg' },
        },
      },
    },
    {
      body: {
        ...{ meta: { title: 'é' }, items: [{ title: 'a' }], csv: 'a,b', 'a"\r\nb': 1 },
        photo: new File([JPEG], 'me".jpg'),
      },
    },
  );
  expect(body.toString().match(/name=.*(?:\r\nContent-Type.*)?/g)).toEqual([
    'name="meta"\r\nContent-Type: application/json',
    'name="items"\r\nContent-Type: application/ld+json',
    'name="csv"\r\nContent-Type: text/csv',
    'name="a%22%0D%0Ab"',
    'name="photo"; filename="me%22.jpg"\r\nContent-Type: image/jpeg',
  ]);
  const form: any = await new Response(body, { headers: headers as any }).formData();
  const photo = new Uint8Array(await form.get('photo').arrayBuffer());
  expect([form.get('meta'), [...photo]]).toEqual(['{"title":"é"}', [...JPEG]]);
});

test('a part’s type cannot add a header', async () => {
  const styles = { body: { a: { contentType: 'text/csv\r\nX-Admin: 1' } } };
  await expect(requestOf({ body: { a: Blob }, styles }, {})).rejects.toThrow('a media type');
});

test.each([
  ['attachment; filename=a.txt', 'a.txt'],
  ['INLINE; FILENAME = "a; \\"b\\".txt"', 'a; "b".txt'],
  [`attachment; filename*=UTF-8''%E2%82%AC%20.txt; filename="EUR.txt"`, '€ .txt'],
  [`attachment; filename*=iso-8859-1'en'%A3.txt`, '£.txt'],
  [`attachment; filename*=koi8-r''%A3.txt; filename=a.txt`, 'a.txt'],
  [`attachment; filename="${Buffer.from('é.txt').toString('latin1')}"`, 'é.txt'],
  ['attachment; filename="../../etc/a.txt"', 'a.txt'],
  ['attachment; filename="C:\\dir\\a.txt"', 'a.txt'],
  ['attachment; filename=C:a.txt', 'a.txt'],
  [`attachment; filename*=UTF-8''..%2F%00a%0A.txt`, 'a.txt'],
  ['attachment; filename=".."', 'my file.bin'],
  ['', 'my file.bin'],
])('a File is named by %j', async (disposition, name) => {
  const headers = { 'content-disposition': disposition, 'content-type': 'text/csv' };
  const get = endpoint('GET', '/files/my%20file.bin', { reply: File });
  const file = await replyingWith('x', { headers }).call(get);
  expect([file instanceof File, file.name, file.type, await file.text()]).toEqual([
    true,
    name,
    'text/csv',
    'x',
  ]);
});

test('a reply of no declared shape may be a download, as FastAPI describes one', async () => {
  const download = (body: any, type: string, reply: any = t.unknown) =>
    replyingWith(body, {
      headers: { 'content-type': type, 'content-disposition': 'attachment; filename=a.bin' },
    }).call(endpoint('GET', '/', { reply }));
  expect(await download('a,b\n', 'text/csv')).toBe('a,b\n');
  expect(await download('[1]', 'text/plain')).toEqual([1]);
  const file = await download(Uint8Array.of(255, 0), 'application/zip');
  expect([file.name, ...new Uint8Array(await file.arrayBuffer())]).toEqual(['a.bin', 255, 0]);
  await expect(download('<p>Log in', 'text/html')).rejects.toThrow('HTML');
  await expect(download('a,b\n', 'text/csv', [String])).rejects.toThrow('invalid JSON');
});
