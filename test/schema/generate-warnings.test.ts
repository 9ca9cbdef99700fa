import { generateClasses } from 'embody/schema';
import { clientFor, clientForOperation, json, object, ref, string } from './documents';

const OPERATION = '#/paths/~1/post';
const pet = object({ name: string });
const linesOf = ({ warnings }) => warnings.map(({ place, message }) => `${place}: ${message}`);
const parameter = (fields) => ({
  parameters: [{ name: 'a', in: 'query', schema: string, ...fields }],
});
const body = (content) => ({ requestBody: { content } });

test.each([
  [{ requestbody: json(pet) }, ': "requestbody" is ignored, since it is no field of an operation'],
  [{ callbacks: { done: {} } }, ': "callbacks" is not supported'],
  [{ parameters: { a: string } }, ': "parameters" is malformed'],
  [{ responses: { ok: json(pet) } }, ': the response "ok" is left out'],
  [{ schemes: ['wss'] }, ': an operation\'s own "schemes"'],
  [{ servers: [{ url: 'wss://example.com' }] }, ': an operation cannot be called'],
  [
    { servers: [{ url: 'https://{a}.example.com' }] },
    "/servers/0: a server's variable has no default",
  ],
  [parameter({ name: undefined }), '/parameters/0: a parameter with no name'],
  [parameter({ in: 'Query' }), '/parameters/0: a parameter is left out, since its "in" is unknown'],
  [parameter({ in: 'path' }), '/parameters/0: a parameter is left out, since its path'],
  [
    parameter({ in: 'header', name: 'Accept' }),
    '/parameters/0: a parameter is left out, since the client',
  ],
  [parameter({ style: 'csv' }), "/parameters/0: a parameter's style is not supported"],
  [parameter({ in: 'header', collectionFormat: 'pipes' }), "/parameters/0: a parameter's style"],
  [parameter({ content: { 'application/xml': {} } }), "/parameters/0: a parameter's media type"],
  [parameter({ schema: { minlength: 1 } }), '/parameters/0/schema: "minlength" is ignored'],
  [
    parameter({
      schema: { ...pet, discriminator: { propertyName: 'name', mapping: { a: 'None' } } },
    }),
    '/parameters/0/schema/discriminator: a mapping is ignored',
  ],
  [parameter({ schema: { required: true } }), '/parameters/0/schema: "required: true" is ignored'],
  [
    body({ 'application/xml': { schema: pet } }),
    '/requestBody: the schema of "application/xml" is not used',
  ],
  [
    body({ ...json(pet).content, 'text/csv': { schema: string } }),
    '/requestBody: "text/csv" is left out',
  ],
  [
    body({ 'multipart/mixed': { itemEncoding: { a: 1 } } }),
    '/requestBody/content/multipart~1mixed: "itemEncoding"',
  ],
  [
    body({ 'multipart/form-data': { schema: pet, encoding: { name: { headers: { a: {} } } } } }),
    '/requestBody/content/multipart~1form-data/encoding/name: "headers" is not supported',
  ],
  [{ responses: { default: { contents: pet } } }, '/responses/default: "contents" is ignored'],
])('what is not read is reported with its place: %j', (operation, start) => {
  expect(linesOf(clientForOperation(operation))).toEqual([
    expect.stringContaining(OPERATION + start),
  ]);
});

test('so are the faults of a document, of its paths and of their methods', () => {
  const client = clientFor({
    $self: 'https://example.com/api',
    components: { securitySchemes: { a: { type: 'mutualTLS' } }, pathItems: { B: {} } },
    paths: {
      '/a': {
        GET: { tags: [] },
        get: { requestBody: json(pet) },
        trace: {},
        additionalOperations: { Copy: {} },
      },
      '/b': { $ref: '#/components/pathItems/B', get: { tags: [] } },
    },
  });
  expect(linesOf(client).sort()).toEqual([
    '#/components/securitySchemes/a: a security scheme needs your own headers or fetch',
    '#/paths/~1a/additionalOperations/Copy: a method is sent in upper case',
    '#/paths/~1a/get: a body is left out, since fetch sends none with GET',
    '#/paths/~1a/trace: an operation cannot be called, since fetch refuses TRACE',
    '#/paths/~1a: "GET" is ignored, since it is no field of a path item',
    '#/paths/~1b: "get" is ignored, since it is beside a $ref',
    '#: "$self" is not supported',
  ]);
});

test('what changes no request and no reply is not reported', () => {
  const schema = {
    ...object({ $ref: string, 'x-a': string, type: true }),
    xml: { name: 'a' },
    'x-b': 1,
  };
  const content = {
    'application/json': { schema, examples: { a: { odd: 1 } } },
    'text/xml': { schema },
  };
  const responses = { 200: { description: 'a', content, links: { a: {} } }, 'x-c': { odd: 1 } };
  const rest = {
    info: { odd: 1 },
    jsonSchemaDialect: 'https://spec.openapis.org/oas/3.1/dialect/base',
  };
  expect(clientForOperation({ responses, callbacks: {} }, rest).warnings).toEqual([]);
});

test('only the parts that source is written for are audited, in any file', () => {
  const document = {
    openapi: '3.1.0',
    paths: { '/a': { get: { odd: 1, responses: { 200: json(ref('A')) } }, put: { odd: 1 } } },
    components: { schemas: { A: { $ref: 'a.json' }, B: { odd: 1 } } },
  };
  const files = { url: 'file:///api/main.json', readFile: () => '{"type":"string","odd":1}' };
  const placesFor = (options) =>
    generateClasses(document, { ...files, ...options }).warnings.map(({ place }) => place);
  expect(placesFor({})).toEqual(['a.json#', '#/components/schemas/B']);
  expect(placesFor({ client: true, only: ['getA'] })).toEqual(['#/paths/~1a/get', 'a.json#']);
  expect(generateClasses({ ...string, odd: 1 }).warnings).toEqual([]);
});
