import { Ajv2020 } from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import { Mapper, t } from 'embody';
import { fromJSONSchema } from 'embody/schema';
import fc from 'fast-check';
import { deepFreeze, errorOf, issuesOf } from '../support/mapper';
import { seeded } from '../support/seeds';

const object = (properties: object, rest = {}) => ({ type: 'object', properties, ...rest });
const ref = (name: string) => ({ $ref: `#/$defs/${name}` });
const [string, integer, dateTime] = [
  { type: 'string' },
  { type: 'integer' },
  { type: 'string', format: 'date-time' },
];

/** Inflates, and checks that the round trip loses nothing. */
function inflate(type, json): any {
  const value = Mapper.fromJSON([type], [deepFreeze(json)]);
  expect(Mapper.stringify(value, { type: [type] })).toHaveLength(JSON.stringify([json]).length);
  expect(Mapper.toJSON(value, { type: [type] })).toEqual([json]);
  return value[0];
}

test('names come from titles, definitions and owners; allOf gives subclasses', () => {
  const { type, classes } = fromJSONSchema({
    title: 'pet shop',
    ...object({
      pets: { type: 'array', items: { oneOf: [ref('cat'), ref('dog')] } },
      address: object({ city: string }),
    }),
    $defs: {
      pet: object({ kind: string, friend: ref('pet') }, { required: ['kind'] }),
      cat: { allOf: [ref('pet'), object({ kind: { const: 'cat' } })] },
      dog: {
        title: 'Hound',
        allOf: [ref('pet'), object({ kind: { const: 'dog' }, born: dateTime })],
      },
    },
  });
  expect(Object.keys(classes).sort()).toEqual(['Cat', 'Hound', 'Pet', 'PetShop', 'PetShopAddress']);
  const { pets } = inflate(type, {
    pets: [
      { kind: 'dog', born: '2020-01-01T10:00:00.123456+02:00', friend: { kind: 'x' } },
      { kind: 'cat' },
    ],
  });
  expect([pets[0], pets[0].friend, pets[1]].map((pet) => pet.constructor.name)).toEqual([
    'Hound',
    'Pet',
    'Cat',
  ]);
  expect(pets[1]).toBeInstanceOf(classes.Pet);
  expect(pets[0].born).toEqual(new Date('2020-01-01T08:00:00.123Z'));
  pets[0].born.setUTCFullYear(2021);
  expect(Mapper.toJSON(pets[0])).toMatchObject({ born: '2021-01-01T08:00:00.123Z' });
});

const item = object({ id: integer }, { title: 'Item' });

test.each<[string, object, unknown, (value) => unknown]>([
  ['a map', { type: 'object', additionalProperties: item }, { a: { id: 1, more: [] } }, (v) => v.a],
  [
    'patterns',
    { patternProperties: { '^i': item, '^[\\_s]': string } },
    { i: { id: 1 }, s: '', x: { id: 'x' } },
    (v) => v.i,
  ],
  [
    'a tuple',
    { prefixItems: [string, item], items: dateTime },
    ['', { id: 1 }, '2020-01-01T00:00:00Z'],
    (v) => v[1],
  ],
  ['a draft-07 tuple', { items: [string], additionalItems: item }, ['', { id: 1 }], (v) => v[1]],
  [
    'a list or a value',
    { anyOf: [{}, string, { type: 'array', items: item }] },
    [{ id: 1 }],
    (v) => v[0],
  ],
  [
    'a list of itself',
    { anyOf: [item, { type: 'array', items: { $ref: '#' } }] },
    [[{ id: 1 }]],
    (v) => v[0][0],
  ],
  [
    'an anchor',
    { items: { $ref: '#it' }, $defs: { a: { ...item, $anchor: 'it' } } },
    [{ id: 1 }],
    (v) => v[0],
  ],
  [
    'an $id',
    {
      $id: 'https://example.com/a/b',
      items: {
        oneOf: [
          { $ref: 'c' },
          object({}, { required: ['x'] }),
          object({ z: {} }, { required: ['z'] }),
        ],
      },
      $defs: { a: { ...item, $id: 'c' } },
    },
    [{ id: 1 }],
    (v) => v[0],
  ],
  [
    'an escaped pointer',
    { items: { $ref: '#/$defs/a~1b%20c' }, $defs: { 'a/b c': item } },
    [{ id: 1 }],
    (v) => v[0],
  ],
  [
    'a $dynamicRef',
    { items: { $dynamicRef: '#it' }, $defs: { a: { ...item, $dynamicAnchor: 'it' } } },
    [{ id: 1 }],
    (v) => v[0],
  ],
  [
    'OpenAPI components',
    { $ref: '#/components/schemas/a', components: { schemas: { a: item } } },
    { id: 1 },
    (v) => v,
  ],
])('%s leads to instances', (_, schema, json, pick) => {
  const { type, classes } = fromJSONSchema(schema);
  expect(pick(inflate(type, json))).toBeInstanceOf(classes.Item);
});

test('keys that JavaScript uses get other properties, and long integers stay exact', () => {
  const { type } = fromJSONSchema(
    object({ constructor: integer, toJSON: integer, ['__proto__']: integer, 'a"`\u2028': integer }),
  );
  const text =
    '{"constructor":12345678901234567890,"toJSON":2,"__proto__":3,"a\\"`\u2028":4,"toString":5}';
  const value: any = Mapper.parse(type, text);
  expect(value.constructor_).toBe(12345678901234567890n);
  expect(Mapper.stringify(value)).toBe(text);
  expect(inflate(type, {})).toEqual({});
});

test('Ajv judges every way in: a class by itself, create, patch and text', () => {
  const { type, classes } = fromJSONSchema(
    object(
      { at: dateTime, size: { type: 'integer', minimum: 1 }, item },
      { title: 'Box', required: ['size'], additionalProperties: false },
    ),
  );
  expect(
    issuesOf(() => Mapper.fromJSON(classes.Box, '{"at":"nope","item":{"id":1.5},"x":1}')),
  ).toEqual(['missing at $.size', 'constraint at $.at', 'type at $.item.id', 'unknown_key at $.x']);
  const inner = Mapper.fromJSON(classes.Item, { id: 1 });
  const box = Mapper.create(classes.Box, { size: 1, at: new Date(0), item: inner });
  expect([box.at, box.item === inner]).toEqual([new Date(0), true]);
  expect(issuesOf(() => Mapper.patch(box, { size: 0, item: { id: 'x' } }))).toEqual([
    'constraint at $.size',
    'type at $.item.id',
  ]);
  expect(issuesOf(() => Mapper.fromJSON(t.partial(classes.Box), { size: 0 }))).toEqual([
    'constraint at $.size',
  ]);
  expect(Mapper.toJSON(Mapper.patch(box, { size: 2, at: null }))).toEqual({
    size: 2,
    item: { id: 1 },
  });
  const text = '{"item":{"z":1.0},"size":1,"at":"2020-01-01t00:00:00z"}';
  expect(Mapper.stringify(Mapper.parse(type, text, { lossless: true }))).toBe(text);
});

test.each<[object | boolean, unknown, string]>([
  [{ oneOf: [string, { type: 'null' }] }, 1, 'expected a string or null, got 1'],
  [{ oneOf: [{ const: 'a' }, { enum: ['b'] }] }, 'c', 'expected one of "a", "b", got "c"'],
  [{ oneOf: [integer, { minimum: 0 }] }, 1, 'must match exactly one schema in oneOf, got 1'],
  [{ if: integer, then: { maximum: 0 } }, 1, 'must be <= 0, got 1'],
  [false, 1, 'must NOT be valid, got 1'],
])('a refusal says why: %j', (schema, json, message) => {
  expect(errorOf(() => Mapper.fromJSON([fromJSONSchema(schema).type], [json])).message).toBe(
    `$[0]: ${message}`,
  );
});

test('bytes are parsed, and what is not JSON is refused', () => {
  const { type, classes } = fromJSONSchema(item);
  expect(Mapper.fromJSON(type, Buffer.from('{"id":1}'))).toBeInstanceOf(classes.Item);
  expect(issuesOf(() => Mapper.fromJSON(type, Buffer.from('{"id":"x"}')))).toEqual([
    'type at $.id',
  ]);
  expect(issuesOf(() => Mapper.fromJSON(type, new Map()))).toEqual(['type at $']);
});

test('values are compared as JSON, whatever their keys', () => {
  const { type } = fromJSONSchema({
    uniqueItems: true,
    items: { not: { enum: [{ a: 1, b: [] }] } },
  });
  inflate(type, [{ valueOf: 1 }, { valueOf: 2, toString: 1 }, '1', 1]);
  expect(
    issuesOf(() =>
      Mapper.fromJSON(type, [
        { x: 1, y: 2 },
        { y: 2, x: 1 },
      ]),
    ),
  ).toEqual(['constraint at $']);
  expect(issuesOf(() => Mapper.fromJSON(type, [{ b: [], a: 1 }]))).toEqual(['constraint at $.0']);
});

test('branches are named by their tags, blamed by their keys, and switched by a patch', () => {
  const branch = (kind, more) =>
    object({ kind: { const: kind }, ...more }, { additionalProperties: false });
  const { type, classes } = fromJSONSchema(
    object({
      shape: { anyOf: [branch('dot', {}), branch('line', { style: { enum: ['thin', 'bold'] } })] },
    }),
  );
  expect(issuesOf(() => Mapper.fromJSON(type, { shape: { style: 'blod' } }))).toEqual([
    'type at $.shape.style',
  ]);
  const root = Mapper.patch(inflate(type, { shape: { kind: 'dot' } }), { shape: { kind: 'line' } });
  expect(root.shape).toBeInstanceOf(classes.RootShapeLine);
});

test('a property that may be an object or else a string is patched, compared and read from a form', () => {
  const oneOf = [object({ a: { type: 'string' }, b: { type: 'string' } }), { type: 'string' }];
  const { type } = fromJSONSchema(object({ value: { oneOf } }));
  const read = (value?) => inflate(type, { value });
  const patched = (before, value) => Mapper.toJSON(Mapper.patch(before, { value })).value;
  expect(patched(read({ a: 'x', b: 'y' }), { a: 'z' })).toEqual({ a: 'z', b: 'y' });
  expect(patched(read('text'), { a: 'z', b: null })).toEqual({ a: 'z' });
  expect(Mapper.diff(read('text'), read({ a: 'z' }))).toEqual({ value: { a: 'z' } });
  const form = new URLSearchParams('value[a]=z');
  expect(Mapper.toJSON(Mapper.fromForm(type, form))).toEqual({ value: { a: 'z' } });
});

test('standard coercions do not reach a schema’s classes', () => {
  const { type } = fromJSONSchema(object({ a: { type: 'integer' } }));
  expect(issuesOf(() => Mapper.fromJSON(type, { a: '1' }, { coerce: true }))).toEqual([
    'type at $.a',
  ]);
  expect(issuesOf(() => Mapper.fromForm(type, new URLSearchParams('a=1')))).toEqual([
    'type at $.a',
  ]);
});

test('a schema that cannot work is a DefinitionError, and nothing is fetched', () => {
  expect(() => fromJSONSchema({ $ref: 'other.json#/a' })).toThrowErrorMatchingSnapshot();
  expect(() => fromJSONSchema({ type: 'text' })).toThrowErrorMatchingSnapshot();
  expect(() => fromJSONSchema('schema.json')).toThrowErrorMatchingSnapshot();
});

test('for any schema, the verdict is Ajv’s and a valid document comes back', () => {
  const key = fc.constantFrom('a', 'b', 'c');
  const scalar = fc.constantFrom(
    null,
    true,
    0,
    1.5,
    '',
    'x',
    '2020-01-01T00:00:00Z',
    '2016-12-31T23:59:60Z',
  );
  const { schema, json } = fc.letrec<any>((tie) => {
    const list = fc.array(tie('schema'), { minLength: 1, maxLength: 2 });
    const table = fc.dictionary(key, tie('schema'), { maxKeys: 2, noNullPrototype: true });
    const type = fc.constantFrom('object', 'array', 'string', ['object', 'null'], 'integer');
    return {
      schema: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(true, false, dateTime, integer, { enum: ['x', null] }),
        fc.record(
          {
            type,
            properties: table,
            required: fc.uniqueArray(key, { maxLength: 1 }),
            additionalProperties: tie('schema'),
            anyOf: list,
          },
          { requiredKeys: ['properties'], noNullPrototype: true },
        ),
        fc.record(
          { type, items: fc.oneof(tie('schema'), fc.constant({ $ref: '#' })), prefixItems: list },
          { requiredKeys: ['items'], noNullPrototype: true },
        ),
        fc
          .tuple(fc.constantFrom('allOf', 'oneOf', 'anyOf'), list)
          .map(([keyword, parts]) => ({ [keyword]: parts })),
        fc
          .tuple(fc.constantFrom('not', 'contains', 'unevaluatedProperties'), tie('schema'))
          .map(([keyword, part]) => ({ [keyword]: part })),
        table.map((patternProperties) => ({ patternProperties })),
      ),
      json: fc.oneof(
        { maxDepth: 3 },
        scalar,
        fc.array(tie('json'), { maxLength: 2 }),
        fc.dictionary(key, tie('json'), { noNullPrototype: true }),
      ),
    };
  });
  const verdicts = new Set();
  fc.assert(
    fc.property(schema, fc.array(json, { minLength: 20, maxLength: 20 }), (given, documents) => {
      const isValid = addFormats(new Ajv2020({ strict: false, validateSchema: false })).compile(
        given,
      );
      const { type } = fromJSONSchema(given);
      for (const document of documents) {
        verdicts.add(isValid(document));
        if (isValid(document)) inflate(type, document);
        else errorOf(() => Mapper.fromJSON([type], [document]));
      }
      new Ajv2020({ strict: false, logger: false, validateSchema: false }).compile(
        Mapper.toJSONSchema(type),
      );
    }),
    seeded(11, 150),
  );
  expect(verdicts.size).toBe(2);
});
