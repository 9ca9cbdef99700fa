import { Mapper } from 'embody';
import { generateClasses } from 'embody/schema';
import { replyingWith, serve } from '../client/server';
import { run } from './compile';

const string = { type: 'string' };
const object = (properties, ...required) => ({ type: 'object', properties, required });
const contentOf = (schema, ...types) => Object.fromEntries(types.map((type) => [type, { schema }]));

function endpointFor(operation) {
  const paths = { '/': { patch: { operationId: 'edit', ...operation } } };
  const generated = generateClasses({ openapi: '3.0.3', paths }, { client: true });
  return { ...generated, edit: run(generated.source).edit };
}

async function requestFor(content, given) {
  const { api, requests } = await serve();
  await api.call(endpointFor({ requestBody: { content } }).edit, given);
  return requests[0];
}

const [MERGE, PATCH] = ['application/merge-patch+json', 'application/json-patch+json'];
const steps = { type: 'array', items: object({ op: string }) };
const patches = { ...contentOf(steps, PATCH), ...contentOf(object({ a: string }), MERGE) };
const images = contentOf({ ...string, format: 'binary' }, 'image/png', 'image/jpeg');

test.each([
  [images, { body: new Blob(['x'], { type: 'image/jpeg' }) }, 'image/jpeg'],
  [contentOf(string, 'application/json; version=2'), { body: 'a' }, 'application/json; version=2'],
  [contentOf(string, 'application/json; charset=latin1'), { body: 'é' }, 'application/json'],
  [patches, { changes: { a: 'b' } }, MERGE],
  [patches, { body: [{ op: 'add' }] }, PATCH],
  [contentOf(object({ a: string }), 'application/json', MERGE), { changes: { a: 'b' } }, MERGE],
])('a body has the listed media type that is true of it: %#', async (content, given, sent) => {
  expect((await requestFor(content, given)).headers['content-type']).toBe(sent);
});

test('the parts of a multipart body are labelled as the Encoding Object says', async () => {
  const meta = object({ a: string });
  const photo = { ...string, format: 'binary' };
  const schema = object({ meta, linked: meta, xml: meta, csv: string, photo, plain: string });
  const encoding = {
    linked: { contentType: 'application/ld+json' },
    xml: { contentType: 'application/xml' },
    csv: { contentType: 'text/csv' },
    photo: { contentType: 'image/png' },
  };
  const content = { 'multipart/form-data': { schema, encoding } };
  const body = { meta: {}, linked: {}, xml: {}, csv: 'a', photo: new Blob(['x']), plain: 'a' };
  const sent = String((await requestFor(content, { body })).body);
  expect(sent.match(/(?<=Content-Type: ).*/g)).toEqual([
    'application/json',
    'application/ld+json',
    'application/json',
    'text/csv',
    'image/png',
  ]);
  expect(endpointFor({ requestBody: { content } }).unchecked).toEqual([
    { place: 'edit', keyword: 'contentType' },
  ]);
});

test('a reply keeps its media type’s parameter, and a 304 that can be asked for is no error', async () => {
  const responses = { 200: { content: contentOf(string, 'application/json; v=2') }, 304: {} };
  const parameters = [{ name: 'If-None-Match', in: 'header', schema: string }];
  const { api, requests } = await serve((response) => response.writeHead(304).end());
  expect(await api.call(endpointFor({ parameters, responses }).edit)).toBeUndefined();
  expect(requests[0].headers.accept).toBe('application/json; v=2');
  await expect(api.call(endpointFor({ responses }).edit)).rejects.toThrow('answered 304');
});

test('a download that has a Content-Disposition is a File', async () => {
  const responses = { 200: { headers: { 'Content-Disposition': {} }, content: images } };
  const api = replyingWith('x', { headers: { 'content-disposition': 'inline; filename=a.png' } });
  expect((await api.call(endpointFor({ responses }).edit)).name).toBe('a.png');
});

describe('dates and long integers', () => {
  const long = { type: 'integer', format: 'int64', minimum: 0 };
  const $defs = {
    Run: object({ at: { ...string, format: 'date-time' }, id: long }),
    Either: { oneOf: [object({ id: long }, 'id'), object({ id: string }, 'id')] },
  };
  const classesFor = (options) => run(generateClasses({ $defs }, options).source);
  const at = '2030-01-02T03:04:05.123456Z';

  test('a date-time is an exact Date, or text', () => {
    const exact: any = Mapper.fromJSON(classesFor({}).Run, { at });
    expect([exact.at, Mapper.toJSON(exact)]).toEqual([new Date(at), { at }]);
    expect(Mapper.fromJSON(classesFor({ dates: 'text' }).Run, { at })).toEqual({ at });
  });

  test('an int64 is always a number, or always a bigint', () => {
    const [numbers, bigints] = ['number', 'bigint'].map((int64) => classesFor({ int64 }));
    const idOf = (type, id) => (Mapper.parse(type, `{"id":${id}}`) as any).id;
    expect([idOf(numbers.Run, 1), idOf(bigints.Run, 1)]).toEqual([1, 1n]);
    expect(() => idOf(numbers.Run, 2n ** 53n + 1n)).toThrow('$.id');
    expect(() => idOf(bigints.Run, -1)).toThrow('at least 0');
    expect(['1', '"1"', 2n ** 60n].map((id) => idOf(bigints.Either, id))).toEqual([
      1n,
      '1',
      2n ** 60n,
    ]);
    expect(Mapper.stringify(Mapper.parse(bigints.Either, '{"id":1}'))).toBe('{"id":1}');
    expect(() => classesFor({ int64: 'string' })).toThrow('the option int64 must be one of');
  });
});
