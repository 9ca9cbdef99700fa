import { all, answering, rejectionOf, replyingWith, serve } from '../client/server';
import { compileLater } from './compile';
import { clientFor, clientForOperation, json, object, ref, string } from './documents';

const components = {
  schemas: { Pet: object({ name: string }, 'name'), Problem: object({ detail: string }) },
};
const replying = (content) =>
  clientForOperation({ responses: { 200: { content } } }, { components });

/** The request that a call of the operation makes. */
async function requestFor({ work }, given = {}) {
  const { api, requests } = await serve();
  await api.call(work, given);
  return requests[0];
}

test.each([
  ['*/*', { ...string, format: 'byte' }],
  ['*/*', { type: 'array', items: { ...string, format: 'byte' } }],
  ['*/*', {}],
  ['text/csv', { ...string, format: 'byte' }],
])('a download under %s with the schema %j is its bytes', async (mediaType, schema) => {
  const bytes = new Uint8Array([0xff, 0, 0x80]);
  const { work, warnings } = replying({ [mediaType]: { schema } });
  const blob = await replyingWith(bytes).call(work);
  expect([new Uint8Array(await blob.arrayBuffer()), warnings]).toEqual([bytes, []]);
});

test('a download goes before JSON that is not described', async () => {
  const { work } = replying({ ...json({}).content, 'application/octet-stream': { schema: {} } });
  expect(await (await replyingWith('{ }').call(work)).text()).toBe('{ }');
});

test('a described reply under */* is JSON, and so is base64 that is labelled as JSON', async () => {
  const { work, Pet } = replying({ '*/*': { schema: ref('Pet') } });
  expect(await replyingWith('{"name":"Rex"}').call(work)).toBeInstanceOf(Pet);
  const base64 = replying(json({ ...string, format: 'byte' }).content);
  const api = replyingWith('"AA=="', { headers: { 'content-type': 'application/json' } });
  expect(await api.call(base64.work)).toBe('AA==');
});

describe('servers', () => {
  test('an operation’s own, or else its path’s, is used unless it is the document’s', () => {
    const regional = {
      url: 'https://{region}.example.com',
      variables: { region: { default: 'eu' } },
    };
    const client = clientFor({
      servers: [{ url: 'https://example.com/' }],
      paths: {
        '/a': {
          servers: [regional],
          get: {},
          put: { servers: [{ url: '/v2' }] },
          post: { servers: [{ url: 'https://example.com' }] },
        },
      },
    });
    const urls = [client.getA, client.putA, client.postA].map(({ options }) => options.baseUrl);
    expect(urls).toEqual(['https://eu.example.com', '/v2', undefined]);
  });

  test('Swagger’s basePath is exported with no host, and its Authorization parameter is kept', async () => {
    const parameters = [{ name: 'Authorization', in: 'header', type: 'string', required: true }];
    const client = clientForOperation({ parameters }, { swagger: '2.0', basePath: '/api/v1' });
    expect(client.baseUrl).toBe('/api/v1');
    const { headers } = await requestFor(client, { headers: { authorization: 'Token a' } });
    expect(headers.authorization).toBe('Token a');
    const { api, requests } = await serve(undefined, { auth: { bearer: 'b' } });
    await api.call(client.work);
    expect(requests[0].headers.authorization).toBe('Bearer b');
  });
});

describe('responses', () => {
  test('one that refers to a schema is read as that, with a warning', async () => {
    const operation = { requestBody: ref('Pet'), responses: { 200: ref('Pet') } };
    const { work, Pet, warnings } = clientForOperation(operation, { components });
    const { api, requests } = await serve(answering(200, '{"name":"Rex"}'));
    expect(await api.call(work, { body: { name: 'Tom' } })).toBeInstanceOf(Pet);
    expect(String(requests[0].body)).toBe('{"name":"Tom"}');
    expect(warnings).toEqual([
      {
        place: '#/components/schemas/Pet',
        message: expect.stringContaining('is read as its schema'),
      },
    ]);
  });

  test('Swagger’s fields are read in a later document too', async () => {
    const parameters = [{ name: 'n', in: 'query', type: 'integer' }];
    const responses = { 200: { schema: ref('Pet') } };
    const { work, Pet } = clientForOperation({ parameters, responses }, { components });
    const api = replyingWith('{"name":"Rex"}');
    expect(await api.call(work)).toBeInstanceOf(Pet);
    await expect(api.call(work, { query: { n: 'x' } })).rejects.toThrow('expected an integer');
  });

  test('a lone default is a success, unless other operations use it only for errors', async () => {
    const [pet, problem] = [json(ref('Pet')), json(ref('Problem'))];
    const { putA, postA, Pet, Problem } = clientFor({
      components,
      paths: {
        '/a': {
          get: { responses: { 200: pet, default: problem } },
          put: { responses: { default: problem } },
          post: { responses: { default: pet } },
        },
      },
    });
    expect(await replyingWith('').call(putA)).toBeUndefined();
    expect((await rejectionOf(replyingWith('{}', { status: 500 }).call(putA))).body).toBeInstanceOf(
      Problem,
    );
    expect(await replyingWith('{"name":"Rex"}').call(postA)).toBeInstanceOf(Pet);
  });

  test('a status with no JSON wins over a default', async () => {
    const responses = {
      204: {},
      404: {},
      '5XX': { content: { 'text/plain': {} } },
      default: json(ref('Problem')),
    };
    const { work, Problem } = clientForOperation({ responses }, { components });
    const isProblem = async (status) =>
      (await rejectionOf(replyingWith('{}', { status }).call(work))).body instanceof Problem;
    expect(await Promise.all([404, 503, 400].map(isProblem))).toEqual([false, false, true]);
  });
});

describe('parameters', () => {
  test.each([
    ['3.2.0', '/a:b%2F?q=a:b%2F'],
    ['3.1.0', '/a%3Ab%252F?q=a:b%2F'],
  ])('allowReserved is as OpenAPI %s says', async (openapi, url) => {
    const parameters = ['path', 'query'].map((place) => ({
      name: 'q',
      in: place,
      schema: string,
      allowReserved: true,
    }));
    const client = clientForOperation({ parameters }, { openapi }, '/{q}');
    const value = { q: 'a:b%2F' };
    expect((await requestFor(client, { path: value, query: value })).url).toBe(url);
  });

  test('a description is a doc comment, and stays text', () => {
    const parameters = [
      { name: 'q', in: 'query', schema: string, description: 'Ends */ here', deprecated: true },
    ];
    expect(clientForOperation({ parameters }).source).toContain(
      '  query: {\n    /**\n     * Ends *\\/ here\n     * @deprecated\n     */\n    q: {',
    );
  });
});

describe('OpenAPI 3.2', () => {
  const wholeQuery = (mediaType, media) => ({
    parameters: [{ name: 'q', in: 'querystring', required: true, content: { [mediaType]: media } }],
  });
  const filter = object({ ids: { type: 'array', items: string } }, 'ids');
  const inJSON = { ...string, contentMediaType: 'application/json', contentSchema: ref('Pet') };
  const event = object(
    { event: string, data: string, retry: { type: 'integer' } },
    'event',
    'data',
  );
  const oneOf = [
    { properties: { event: { const: 'pet' }, data: inJSON } },
    { properties: { event: { const: 'note' } } },
  ];
  const sequence = { content: { 'application/json-seq': { itemSchema: ref('Pet') } } };
  const events = { content: { 'text/event-stream': { itemSchema: { ...event, oneOf } } } };
  const additionalOperations = {
    COPY: {
      ...wholeQuery('application/json', { schema: filter }),
      requestBody: sequence,
      responses: { 200: sequence },
    },
  };
  const client = clientFor({
    components,
    paths: { '/a': { additionalOperations, get: { responses: { 200: events } } } },
  });
  const compiled = compileLater(`${client.source}
    import type { Client } from 'embody/client';
    export async function use(api: Client) {
      const body = [{ name: 'Rex' }];
      for await (const pet of await api.call(copyA, { query: { ids: ['1'] }, body })) pet satisfies Pet;
      // @ts-expect-error The query is required.
      await api.call(copyA, { body });
      for await (const each of await api.call(getA)) if (each.event === 'pet') each.data satisfies Pet;
    }`);

  test('an additional operation, with a whole query and JSON sequences', async () => {
    const text = '\x1e{"name":"Rex"}\n';
    for (const { copyA, Pet } of compiled()) {
      const { api, requests } = await serve(answering(200, text, 'application/json-seq'));
      const pets = await all(
        await api.call(copyA, { query: { ids: [] }, body: [{ name: 'Rex' }] }),
      );
      expect(pets).toEqual([expect.any(Pet)]);
      expect(requests[0]).toMatchObject({ method: 'COPY', url: '/a?%7B%22ids%22%3A%5B%5D%7D' });
      expect(String(requests[0].body)).toBe(text);
    }
    expect(client.warnings).toEqual([]);
  });

  test('a whole query may be a form, with its encodings', async () => {
    const media = { schema: filter, encoding: { ids: { explode: false } } };
    const form = clientForOperation(wholeQuery('application/x-www-form-urlencoded', media));
    expect((await requestFor(form, { query: { ids: ['a', 'b'] } })).url).toBe('/?ids=a,b');
  });

  test('an itemSchema that is a list describes one item', async () => {
    const { work } = replying({ 'application/jsonl': { itemSchema: filter.properties.ids } });
    expect(await all(await replyingWith('["a"]\n').call(work))).toEqual([['a']]);
  });

  test('an event’s data has the type of its contentSchema', async () => {
    const text = 'event: pet\ndata: {"name":"Rex"}\n\nevent: note\ndata: {"a":1}\n\n';
    const items = await all(await replyingWith(text).call(client.getA));
    expect(items.map(({ data }) => data)).toEqual([expect.any(client.Pet), '{"a":1}']);

    const { work, Pet } = replying({
      'text/event-stream': { itemSchema: object({ data: inJSON }) },
    });
    const [first] = await all(await replyingWith('data: {"name":"Rex"}\n\n').call(work));
    expect(first.data).toBeInstanceOf(Pet);
  });
});
