import { readFileSync } from 'node:fs';
import { Mapper } from 'embody';
import { generateClasses } from 'embody/schema';
import { answering, rejectionOf, serve } from '../client/server';
import { compileLater, run } from './compile';

const document = readFileSync(`${__dirname}/pets.yaml`);
const generated = generateClasses(document, { client: true });

/** It is only compiled. Each @ts-expect-error fails the test if its line does compile. */
const USE = `
  import { type Client, type ClientOptions, createClient } from 'embody/client';
  export async function use() {
    const api = createClient({ baseUrl });
    const { pets } = await api.call(listPets, { headers: { xTrace: 'ab' }, query: { kinds: ['cat'] } });
    for (const pet of pets) if (pet.kind === 'cat') pet.bornAt.getTime();
    // @ts-expect-error The header is required.
    await api.call(listPets);
    // @ts-expect-error A page's size is a number.
    await api.call(listPets, { headers: { xTrace: 'ab' }, query: { pageSize: '1' } });
    // @ts-expect-error A cat has a birthday.
    await api.call(createPet, { body: { kind: 'cat' } });
    (await api.call(createPet, { body: { kind: 'dog' } })) satisfies Pet | undefined;
    (await api.call(putPetsByPetIdPhoto, { path: { petId: 1n }, body: { file: new Blob([]) } })) satisfies Blob;
    for await (const pet of await api.call(newOperationStream, { body: { userName: 'a' } })) pet satisfies Pet;

    const traced = createClient({ baseUrl, headers: async () => ({ 'x-trace': 'ab' }) });
    await traced.call(listPets, { timeout: 5, init: { redirect: 'manual' } });
    await createClient({ baseUrl, auth: { apiKey: { header: 'X-Trace', value: 'ab' } } }).call(listPets);
    // @ts-expect-error That is another header.
    await createClient({ baseUrl, headers: { 'x-other': 'ab' } }).call(listPets);
    // @ts-expect-error There is no such option.
    createClient({ baseUrl, tolerate: true });
    const clients: [Client, ReturnType<typeof createClient>] = [traced, traced];
    clients.push(createClient({ baseUrl, headers: new Headers() }), createClient({ baseUrl } as ClientOptions));
    const pages = traced.pages(listPets, {}, ({ data }) => data.pets.length > 0 ? { query: { pageSize: 1 } } : undefined);
    for await (const page of pages) page satisfies PetList;
    // @ts-expect-error A page's size is a number.
    traced.pages(listPets, {}, () => ({ query: { pageSize: '1' } }));
  }`;
const compiled = compileLater(generated.source + USE);

test('the source has an endpoint for each operation, and compiles with a typed program', () => {
  expect(generated.source).toMatchSnapshot();
  for (const exports of compiled())
    expect(exports.listPets).toMatchObject({ method: 'GET', path: '/pets' });
});

test('a call has the document’s names and styles, and outlives the server’s next release', async () => {
  const exports = run(generated.source);
  const pets = [
    { kind: 'cat', born_at: '2030-01-02T00:00:00Z', mood: 'new', age: 1 },
    { kind: 'owl', wings: 2 },
  ];
  const { api, requests } = await serve(answering(200, JSON.stringify({ pets })));
  const query = { pageSize: 5, ids: [1, 2], born: { after: '2030-01-01' } };
  const list = await api.call(exports.listPets, { query, headers: { xTrace: 'ab' } });
  expect(requests[0]).toMatchObject({
    url: '/pets?page_size=5&ids=1,2&born%5Bafter%5D=2030-01-01',
    headers: { 'x-trace': 'ab' },
  });
  expect(list.pets).toEqual([expect.any(exports.Cat), expect.any(exports.UnknownKind)]);
  expect([list.pets[0].mood, Mapper.toJSON(list.pets[1])]).toEqual(['new', pets[1]]);

  const failing = await serve(answering(503, '{"detail":"Down"}'));
  const error = await rejectionOf(
    failing.api.call(exports.listPets, { headers: { xTrace: 'ab' } }),
  );
  expect(error.body).toBeInstanceOf(exports.Problem);
});

describe('a readOnly property', () => {
  const id = { type: 'integer', format: 'int64', readOnly: true };
  const object = (properties) => ({
    type: 'object',
    properties,
    required: Object.keys(properties),
  });
  const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
  const content = (name) => ({ content: { 'application/json': { schema: ref(name) } } });
  const edit = (operationId, name) => ({
    operationId,
    requestBody: { required: true, ...content(name) },
    responses: { 200: content('Note') },
  });
  const schemas = {
    Note: object({ id, text: { type: 'string' }, tags: { type: 'array', items: object({ id }) } }),
    Draft: object({ text: { type: 'string' } }),
  };
  const paths = { '/': { put: edit('save', 'Note'), patch: edit('rewrite', 'Draft') } };
  const { source } = generateClasses(
    { openapi: '3.0.3', paths, components: { schemas } },
    { client: true, int64: 'bigint' },
  );
  const notes = compileLater(`${source}
    export async function use(api: import('embody/client').Client) {
      const note = await api.call(save, { body: { text: 'a', tags: [{}] } });
      note.id satisfies bigint;
      await api.call(save, { body: note });
      await api.call(rewrite, { body: note });
      // @ts-expect-error The text is required.
      return () => api.call(save, { body: { tags: [] } });
    }`);

  test('is in no request, and is required in a reply', async () => {
    const { use, save } = notes()[0];
    const { api, requests } = await serve(answering(200, '{"id":1,"text":"a","tags":[{"id":2}]}'));
    await use(api);
    const whole = '{"text":"a","tags":[{}]}';
    expect(requests.map(({ body }) => String(body))).toEqual([whole, whole, '{"text":"a"}']);
    const lacking = await serve(answering(200, whole));
    const error = await rejectionOf(lacking.api.call(save, { body: { text: 'a', tags: [] } }));
    expect(error.issues.map(({ path }) => path.join('.'))).toEqual(['id', 'tags.0.id']);
  });
});

test('without client, operations are counted and left out', () => {
  const { source, leftOut, endpoints } = generateClasses(document);
  expect([Object.keys(run(source)).sort(), endpoints]).toEqual([['Cat', 'Dog', 'Pet'], []]);
  expect(leftOut).toEqual({ operations: 4, responses: 2, webhooks: 1 });
});

test('only takes an operation by its id or its name, and a tag', () => {
  const endpointsFor = (...only) => generateClasses(document, { client: true, only }).endpoints;
  expect([
    endpointsFor('list-pets'),
    endpointsFor('listPets'),
    endpointsFor('pets'),
    endpointsFor('Dog'),
  ]).toEqual([['listPets'], ['listPets'], ['listPets', 'createPet'], []]);
  expect(Object.keys(generateClasses(document, { only: ['createPet'] }).names)).toEqual([
    'Pet',
    'Cat',
    'Dog',
  ]);
  expect(() => endpointsFor('cats')).toThrow('there is no schema, operation or tag "cats"');
});

test('Swagger’s parameters, bodies and forms', async () => {
  const ids = { name: 'ids', in: 'query', type: 'array', items: { type: 'integer' } };
  const paths = {
    '/a/{undeclared}': {
      post: {
        operationId: 'a',
        parameters: [ids, { name: 'b', in: 'body', schema: { type: 'integer' } }],
      },
    },
    '/b': {
      post: {
        operationId: 'b',
        parameters: [{ ...ids, in: 'formData', collectionFormat: 'pipes' }],
      },
    },
    '/c': {
      post: { operationId: 'c', parameters: [{ name: 'file', in: 'formData', type: 'file' }] },
    },
  };
  const { a, b, c } = run(generateClasses({ swagger: '2.0', paths }, { client: true }).source);
  const { api, requests } = await serve();
  await api.call(a, { path: { undeclared: 'x' }, query: { ids: [1, 2] }, body: 3 });
  await api.call(b, { body: { ids: [1, 2] } });
  await api.call(c, { body: { file: new File(['x'], 'a.txt') } });
  expect(requests.map(({ url, body }) => `${url} ${body}`)).toEqual([
    '/a/x?ids=1,2 3',
    '/b ids=1%7C2',
    expect.stringContaining('filename="a.txt"'),
  ]);
});

describe('open classes keep what tells rivals apart', () => {
  const object = (properties, ...required) => ({ type: 'object', properties, required });
  const $defs = {
    Small: { enum: ['s', 'm'] },
    A: object({ size: { $ref: '#/$defs/Small' }, a: { type: 'integer' } }, 'size'),
    B: object({ size: { enum: ['m', 'l'] } }, 'size'),
    Either: { anyOf: [{ $ref: '#/$defs/A' }, { $ref: '#/$defs/B' }] },
    When: { anyOf: [{ enum: ['now', 'never'] }, { type: 'string', format: 'date-time' }] },
  };
  const open = compileLater(generateClasses({ $defs }, { open: true }).source);

  test('a value goes to its own member, and a new one to the fallback', () => {
    for (const { Either, When, Small } of open()) {
      const classOf = (json) => (Mapper.fromJSON(Either, json) as any).constructor.name;
      expect(['s', 'l', 'xl'].map((size) => classOf({ size }))).toEqual(['A', 'B', 'UnknownSize']);
      expect(() => classOf({ size: 's', a: 'wrong' })).toThrow();
      expect([Mapper.fromJSON(When, '2030-01-02T00:00:00Z'), Mapper.fromJSON(Small, 'xl')]).toEqual(
        [new Date('2030-01-02'), 'xl'],
      );
    }
  });
});
