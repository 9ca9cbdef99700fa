import { Ajv2020 } from 'ajv/dist/2020';
import { Mapper } from 'embody';
import { generateClasses } from 'embody/schema';
import fc from 'fast-check';
import { errorOf, issuesOf } from '../support/mapper';
import { compileLater, run } from './compile';
import { expectEnough, seeded } from '../support/seeds';

const object = (properties: object, rest = {}) => ({ type: 'object', properties, ...rest });
const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const list = (items, rest = {}) => ({ type: 'array', items, ...rest });
const api = (schemas: object, openapi = '3.1.0') => ({ openapi, components: { schemas } });
const [string, integer] = [{ type: 'string' }, { type: 'integer' }];

const lossless = new Mapper({ lossless: true });

/** Inflates, and checks that the very text comes back. */
function inflate(type, json): any {
  const text = typeof json === 'string' ? json : JSON.stringify(json);
  const value = lossless.parse(type, text);
  expect(lossless.stringify(value, { type })).toBe(text);
  return value;
}

/** Tests a document's exports in both decorator modes. */
function testExports(title: string, document, check: (exports) => void) {
  const compiled = compileLater(generateClasses(document).source);
  test(title, () => compiled().forEach(check));
}

const SHOP = api(
  {
    pet: object(
      {
        id: { type: 'integer', format: 'int64', readOnly: true },
        pet_type: string,
        name: { ...string, description: 'What it answers to.', minLength: 1, pattern: '^\\S' },
        born_on: { ...string, format: 'date', nullable: true },
        owner: { nullable: true, allOf: [ref('owner')] },
      },
      { required: ['id', 'pet_type', 'name'], discriminator: { propertyName: 'pet_type' } },
    ),
    Dog: {
      allOf: [
        ref('pet'),
        object({ weight: { type: 'number', minimum: 0, exclusiveMinimum: true } }),
      ],
    },
    owner: object(
      {
        password: { ...string, writeOnly: true },
        pets: list(ref('pet'), { maxItems: 9 }),
        status: ref('status'),
        'last-seen': { ...string, format: 'date-time', deprecated: true },
        payment: {
          oneOf: [
            object({ by: { enum: ['card'] }, number: string }, { required: ['by'] }),
            object({ by: { enum: ['cash'] } }, { required: ['by'], additionalProperties: false }),
          ],
        },
      },
      { description: 'A customer.', required: ['password'], not: { required: ['x'] } },
    ),
    status: { ...string, enum: ['active', 'banned'] },
    Error: object({ code: integer }, { additionalProperties: string }),
    stock: { type: 'object', additionalProperties: { ...integer, minimum: 0 } },
  },
  '3.0.3',
);

test('the source is what a person would write, and the same each time', () => {
  const generated = generateClasses(SHOP);
  expect(generated.source).toMatchSnapshot();
  expect(generated.unchecked).toEqual([{ place: 'Owner', keyword: 'not' }]);
  expect(generated.names).toMatchObject({ pet: 'Pet', Error: 'ErrorModel' });
  expect(generateClasses(JSON.stringify(SHOP))).toEqual(generated);
});

testExports('the classes check what the document says', SHOP, (shop) => {
  const owner = inflate(
    shop.Owner,
    '{"pets":[{"pet_type":"Dog","id":9007199254740993,"name":"Rex","more":1},{"name":"Tom","pet_type":"Cat","owner":null}],"payment":{"by":"cash"}}',
  );
  expect(owner.pets.map((pet) => pet.constructor)).toEqual([shop.Dog, shop.Pet]);
  expect([owner.pets[0].id, owner.pets[0].petType]).toEqual([9007199254740993n, 'Dog']);
  const wrong = {
    pets: [{ pet_type: 'Dog', name: ' ', born_on: '2023-02-30', weight: 0 }],
    status: 'gone',
    payment: { by: 'cash', number: '1' },
  };
  expect(
    issuesOf(() => Mapper.fromJSON(shop.Owner, wrong))
      .map((issue) => issue.split('$.')[1])
      .sort(),
  ).toEqual(['payment.number', 'pets.0.born_on', 'pets.0.name', 'pets.0.weight', 'status']);
  expect(issuesOf(() => Mapper.fromJSON(shop.Stock, { a: -1 }))).toEqual(['constraint at $.a']);
  expect(inflate(shop.ErrorModel, { code: 1, why: 'a' }).extra).toEqual({ why: 'a' });
  expect(issuesOf(() => Mapper.fromJSON(shop.ErrorModel, { why: 1 }))).toEqual(['type at $.why']);
  const { message } = errorOf(() => Mapper.fromJSON(shop.Owner, { password: 1234 }));
  expect(message).toMatch(/^\$\.password: (?!.*1234)/);
});

testExports(
  'a subclass narrows what TypeScript lets it, and otherwise stands alone',
  api({
    Kind: { enum: ['a', 'b'] },
    Base: object({ kind: ref('Kind'), first_name: string, part: object({ a: string }) }),
    Narrow: {
      allOf: [ref('Base'), object({ kind: { const: 'a' }, lastName: string })],
      required: ['kind', 'first_name'],
    },
    Other: { allOf: [ref('Base'), object({ part: object({ b: integer }) })] },
  }),
  ({ Base, Narrow, Other }) => {
    const narrow = inflate(Narrow, { kind: 'a', first_name: 'x', lastName: 'y' });
    expect([narrow instanceof Base, narrow.firstName, narrow.lastName]).toEqual([true, 'x', 'y']);
    expect(issuesOf(() => Mapper.fromJSON(Narrow, { kind: 'b' }))).toEqual([
      'type at $.kind',
      'missing at $.first_name',
    ]);
    expect(issuesOf(() => Mapper.fromJSON(Narrow, { first_name: '' }))).toEqual([
      'missing at $.kind',
    ]);
    expect(issuesOf(() => Mapper.fromJSON(Other, { part: { a: 1, b: '' } }))).toEqual([
      'type at $.part.a',
      'type at $.part.b',
    ]);
  },
);

testExports(
  'cycles load, through fields, bases, lists, records and choices',
  api({
    Parent: object({ child: ref('Child'), same: ref('Synonym'), tree: ref('Tree') }),
    Synonym: ref('Child'),
    Child: {
      allOf: [ref('Parent'), object({ more: { allOf: [ref('Child'), object({ n: integer })] } })],
    },
    Tree: {
      oneOf: [string, list(ref('Tree')), { type: 'object', additionalProperties: ref('Tree') }],
    },
    Nest: list({ ...ref('Nest'), maxItems: 1 }),
    Map: { additionalProperties: { ...ref('Map'), maxProperties: 1 } },
    Ping: ref('Pong'),
    Pong: ref('Ping'),
    Left: { anyOf: [string, ref('Right')] },
    Right: { anyOf: [integer, ref('Left')] },
    Hen: { allOf: [ref('Egg'), object({ hen: string })] },
    Egg: { allOf: [ref('Hen'), object({ egg: string })] },
  }),
  (exports) => {
    const parent = inflate(exports.Parent, {
      same: { more: { n: 1, more: {} } },
      tree: [{ a: ['b'] }],
    });
    expect(parent.same.more.more).toBeInstanceOf(exports.Child);
    expect(issuesOf(() => Mapper.fromJSON(exports.Tree, [[1]]))).toEqual(['type at $.0.0']);
    inflate(exports.Nest, [[[[]]], []]);
    expect(issuesOf(() => Mapper.fromJSON(exports.Nest, [[[[], []]]]))).toEqual([
      'constraint at $.0.0',
    ]);
    inflate(exports.MapModel, { a: { b: { c: {} } } });
    for (const name of ['Ping', 'Left', 'Right']) inflate(exports[name], 1);
    expect(inflate(exports.Egg, { hen: 'a' }).hen).toBe('a');
  },
);

testExports(
  'a discriminator or a constant picks among branches',
  api({
    Pet: object(
      { kind: string },
      {
        oneOf: [ref('Cat'), ref('Dog')],
        discriminator: { propertyName: 'kind', mapping: { hound: 'Dog', pup: ref('Dog').$ref } },
      },
    ),
    Cat: { allOf: [ref('Pet')] },
    Dog: { allOf: [ref('Pet')] },
    Message: { oneOf: [1, 2].map((op) => object({ op: { const: op } }, { required: ['op'] })) },
  }),
  ({ Pet, Cat, Dog, Message, Message2 }) => {
    const pets = inflate([Pet], [{ kind: 'pup' }, { kind: 'Cat' }, { kind: 'hound' }]);
    expect(pets.map((pet) => pet.constructor)).toEqual([Dog, Cat, Dog]);
    expect(inflate(Message, { op: 2 })).toBeInstanceOf(Message2);
    expect(issuesOf(() => Mapper.fromJSON(Message, { op: 3 }))).toEqual(['unknown_tag at $.op']);
  },
);

const point = (description) => object({ x: { ...integer, description } }, { title: 'Point' });

testExports(
  'identical schemas are one class',
  api({
    'nullable-user': object({ id: integer }, { nullable: true }),
    user: object({ id: integer }),
    Line: object({ from: point('a'), to: point('b'), by: ref('nullable-user') }),
  }),
  (exports) => {
    expect(Object.keys(exports).sort()).toEqual(['Line', 'NullableUser', 'Point', 'User']);
    expect(inflate(exports.Line, { by: { id: 1 } }).by).toBeInstanceOf(exports.User);
    inflate(exports.NullableUser, null);
  },
);

const AWKWARD = [
  ...['', ' ', '1st', 'a-b', 'a_b', 'class', 'constructor', '__proto__', 'toJSON', 't', 'Model'],
  ...["'", '"`${x}`', '\\', '\n\u2028', '*/ throw 1; /*', '名前', '😀', '\u202e', 'a/b~c', '%'],
  ...['@ts-expect-error', '/', 'extra', 'default', 'example', 'properties', 'value'],
];
const escaped = (text) => `^${text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}$`;
const pointer = (key) => encodeURIComponent(key.replaceAll('~', '~0').replaceAll('/', '~1'));
const table = (make: (text: string) => unknown) =>
  Object.fromEntries(AWKWARD.map((text) => [text, make(text)]));

testExports(
  'text from the document stays text',
  api({
    ...table((text) =>
      object(
        {
          tag: { const: text, description: text, example: text },
          match: { ...string, pattern: escaped(text), format: text, default: text },
          all: list({ ...string, pattern: escaped(text) }),
        },
        { title: text, description: text, required: ['tag'] },
      ),
    ),
    Any: { oneOf: AWKWARD.map((text) => ref(pointer(text))) },
    Keys: object(
      table(() => integer),
      { required: AWKWARD, additionalProperties: string },
    ),
  }),
  ({ Any, Keys }) => {
    const items = AWKWARD.map((text) => inflate(Any, { tag: text, match: text, all: [text] }));
    expect(new Set(items.map((item) => item.constructor)).size).toBe(AWKWARD.length);
    for (const tag of AWKWARD) {
      expect(issuesOf(() => Mapper.fromJSON(Any, { tag, match: 'no', all: ['no'] }))).toHaveLength(
        2,
      );
    }
    inflate(
      Keys,
      table(() => 1),
    );
  },
);

test.each<[string, object, string[]]>([
  ['a type that does not exist', object({ a: { type: 'text' } }), ['X.a: type']],
  ['a pattern that is none', object({ a: { ...string, pattern: '(' } }), ['X.a: pattern']],
  ['a step that is a fraction', { type: 'number', multipleOf: 0.01 }, ['X: multipleOf']],
  [
    'keys added to a closed base',
    { allOf: [ref('Closed'), object({ b: string })] },
    ['X: additionalProperties'],
  ],
  ['a closed base that is only narrowed', { allOf: [ref('Closed')], required: ['a'] }, []],
  [
    'an open base that is closed',
    { allOf: [ref('Open'), object({ a: string }, { additionalProperties: false })] },
    ['X: additionalProperties'],
  ],
  ['other keys of any type', object({ a: string }, { additionalProperties: {} }), []],
])('what is not checked of %s is said', (_, X, expected) => {
  const Closed = object({ a: string }, { additionalProperties: false });
  const Open = { ...Closed, additionalProperties: true };
  const { source, unchecked } = generateClasses(api({ Closed, Open, X }));
  expect(unchecked.map(({ place, keyword }) => `${place}: ${keyword}`)).toEqual(expected);
  expect(source.split('Not checked')).toHaveLength(expected.length + 1);
});

const words = (count) => Array.from({ length: count }, (_, index) => `a_rather_long_word_${index}`);

test('long lines are broken at their lists', () => {
  const classes = words(4).map((word) => object({ [word]: string }, { title: word }));
  const { source } = generateClasses(
    api({
      Word: { enum: [...words(5), null] },
      Range: list(integer, { minItems: 1, maxItems: 1000 }),
      Holder: object({
        either: { anyOf: [...classes, { type: 'null' }] },
        code: {
          type: ['string', 'null'],
          minLength: 10,
          maxLength: 20,
          pattern: '^[A-Z]+-[0-9]+$',
        },
        again: { anyOf: [...classes, string, { type: 'boolean' }, integer] },
      }),
    }),
  );
  expect(source.replace(/@Model\(.*\nexport class ARather[^]*?\n}\n\n/g, '')).toMatchSnapshot();
});

testExports(
  'the type of long integers does not take a schema’s name',
  api({
    Int64: string,
    Base: object({ id: { ...integer, format: 'int64' } }),
    Small: { allOf: [ref('Base'), object({ id: { maximum: 9 } })] },
  }),
  ({ Int64, Base, Small }) => {
    expect([inflate(Int64, '"a"'), inflate(Small, { id: 9 }) instanceof Base]).toEqual(['a', true]);
    expect(issuesOf(() => Mapper.parse(Small, '{"id":9007199254740993}'))).toEqual([
      'constraint at $.id',
    ]);
  },
);

test('a document that is no schema is refused, but a schema that takes anything is not', () => {
  for (const sample of [{ name: 'Rex' }, { type: 'Feature', properties: {} }]) {
    expect(() => generateClasses(sample)).toThrow('If it is a sample, use embody infer');
  }
  for (const schema of [{}, { $schema: 'http://json-schema.org/draft-07/schema#' }]) {
    expect(generateClasses(schema).source).toContain('export const Root = t.unknown;');
  }
});

test('no name shadows a global', () => {
  const globals = Object.getOwnPropertyNames(globalThis).filter((name) =>
    /^[A-Z][a-z]|^URL|^JSON/.test(name),
  );
  const { names } = generateClasses(api(Object.fromEntries(globals.map((name) => [name, string]))));
  expect(Object.values(names).filter((name) => name in globalThis)).toEqual([]);
});

test('only keeps some schemas, and those that they need', () => {
  const namesFor = (...only) => Object.keys(generateClasses(SHOP, { only }).names);
  expect(namesFor('status', 'ErrorModel')).toEqual(['status', 'Error']);
  expect(namesFor('Dog')).toEqual(['pet', 'Dog', 'owner', 'status']);
  expect(() => namesFor('Cow')).toThrow('there is no schema "Cow"');
});

test('beside a $ref, only OpenAPI 3.1 has rules', () => {
  const schemas = { Name: string, Short: { ...ref('Name'), maxLength: 1 } };
  const verdict = (version) =>
    Mapper.tryFromJSON(run(generateClasses(api(schemas, version)).source).Short, 'ab').ok;
  expect([verdict('3.0.3'), verdict('3.1.0')]).toEqual([true, false]);
});

test('other files are read through readFile, and nothing else is', () => {
  const files = {
    'file:///api/pet.yaml': "properties: { tag: { $ref: 'more/all.json#/Tag' } }",
    'file:///api/more/all.json': JSON.stringify({
      Tag: object({ on: { $ref: '../main.yaml#/definitions/Animal' } }),
    }),
  };
  const readFile = jest.fn((url: URL) => files[url.href]);
  const generate = (Animal) =>
    generateClasses(
      { swagger: '2.0', definitions: { Animal } },
      { url: 'file:///api/main.yaml', readFile },
    );
  const exports = run(generate({ $ref: 'pet.yaml' }).source);
  expect(Object.keys(exports).sort()).toEqual(['Animal', 'Tag']);
  expect(inflate(exports.Animal, { tag: { on: {} } }).tag.on).toBeInstanceOf(exports.Animal);

  readFile.mockClear();
  for (const $ref of ['//example.com/a.json', '#/absent']) {
    expect(() => generate(object({ a: { $ref } }))).toThrow(
      `#/definitions/Animal/properties/a: the $ref "${$ref}" leads nowhere, and nothing is fetched`,
    );
  }
  expect(readFile).not.toHaveBeenCalled();
});

describe('for any schema', () => {
  const key = fc.constantFrom('a', 'b_c', 'kind');
  const record = (fields, ...requiredKeys) =>
    fc.record(fields, { requiredKeys, noNullPrototype: true });
  const small = fc.nat(2);
  const { schema, json } = fc.letrec<any>((tie) => {
    const several = fc.array(tie('schema'), { minLength: 1, maxLength: 3 });
    const type = (name) => fc.constantFrom(name, name, [name, 'null'], [name, 'boolean']);
    const anObject = record(
      {
        type: type('object'),
        properties: fc.dictionary(key, tie('schema'), { maxKeys: 3, noNullPrototype: true }),
        required: fc.uniqueArray(key, { maxLength: 2 }),
        additionalProperties: fc.oneof(fc.boolean(), tie('schema')),
      },
      'type',
    );
    return {
      schema: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(
          fc.constantFrom(
            true,
            false,
            { const: 'x' },
            { const: 1 },
            { enum: ['x', 'yy', null] },
            { type: 'null' },
            { enum: [[]] },
          ),
          record(
            {
              type: type('string'),
              minLength: small,
              maxLength: small,
              pattern: fc.constant('^y'),
            },
            'type',
          ),
          record(
            {
              type: fc.oneof(type('integer'), type('number')),
              minimum: small,
              exclusiveMaximum: small,
              multipleOf: fc.constantFrom(2, 0.5),
            },
            'type',
          ),
        ),
        anObject,
        fc
          .tuple(
            anObject,
            fc.constantFrom('allOf', 'oneOf'),
            fc.array(fc.oneof(anObject, fc.constant(ref('Base'))), { minLength: 1, maxLength: 2 }),
          )
          .map(([own, keyword, parts]) => ({ ...own, [keyword]: parts })),
        record(
          {
            type: type('array'),
            items: fc.oneof(tie('schema'), fc.constant(ref('Root'))),
            prefixItems: several,
            minItems: small,
            maxItems: small,
            uniqueItems: fc.boolean(),
          },
          'type',
        ),
        fc
          .tuple(fc.constantFrom('allOf', 'oneOf', 'anyOf'), several)
          .map(([keyword, parts]) => ({ [keyword]: parts })),
      ),
      json: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom(null, true, 0, 1, 2, 1.5, '', 'x', 'yy', '😀'),
        fc.array(tie('json'), { maxLength: 2 }),
        fc.dictionary(key, tie('json'), { noNullPrototype: true }),
      ),
    };
  });
  const Base = object({ a: { type: ['string', 'number'] }, kind: { enum: ['x', 'yy'] } });
  const documents = fc
    .sample(schema, seeded(16, 120))
    .map((Root) => api({ Base, Root, Roots: list(ref('Root')) }));
  const values = fc.sample(json, seeded(16, 150));

  test('the classes take and return what it takes, and refuse the rest unless they say so', () => {
    const ajv = new Ajv2020({ strict: false });
    const counts = { taken: 0, refused: 0 };
    for (const document of documents) {
      const isValid = ajv.compile({ ...document, ...ref('Root') });
      const { source, unchecked } = generateClasses(document);
      const { Roots } = run(source);
      for (const value of values) {
        const text = JSON.stringify(value);
        const result = lossless.tryFromJSON(Roots, [value]);
        const outcome = result.ok ? lossless.stringify(result.value, { type: Roots }) : 'refused';
        const expected = isValid(value) ? `[${text}]` : unchecked.length > 0 ? outcome : 'refused';
        if (outcome !== expected)
          throw new Error(`${text} is ${outcome}\n${JSON.stringify(document)}\n${source}`);
        counts[result.ok ? 'taken' : 'refused']++;
      }
    }
    expectEnough(Math.min(counts.taken, counts.refused), 1000);
  });

  const many = documents.slice(0, 20).map((each) => compileLater(generateClasses(each).source));

  test('the source compiles and loads', () => {
    for (const { Roots } of many.flatMap((compiled) => compiled())) inflate(Roots, []);
  });
});
