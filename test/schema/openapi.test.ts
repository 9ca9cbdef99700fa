import { Ajv2020 } from 'ajv/dist/2020';
import { DefinitionError, Mapper } from 'embody';
import { fromJSONSchema } from 'embody/schema';
import { EXAMPLE_DOCUMENTS } from './example-documents.cjs';
import { errorOf, issuesOf } from '../support/mapper';

const object = (properties: object, rest = {}) => ({ type: 'object', properties, ...rest });
const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const load = (schemas: object) => fromJSONSchema({ openapi: '3.0.3', components: { schemas } });
const [string, integer] = [{ type: 'string' }, { type: 'integer' }];

function verdicts(schema, ...texts: string[]) {
  const { type } = fromJSONSchema(schema);
  return texts.map((text) => Mapper.tryFromJSON([type], `[${text}]`).ok);
}

test('a whole document gives classes and types, and is no type itself', () => {
  const { type, classes, types } = load({
    pet: object({ id: integer }),
    'pet-list': { type: 'array', items: ref('pet') },
  });
  expect(Mapper.fromJSON(types['pet-list'], [{ id: 1 }])![0]).toBeInstanceOf(classes.Pet);
  expect(issuesOf(() => Mapper.fromJSON(classes.Pet, { id: 'a' }))).toEqual(['type at $.id']);
  expect(() => Mapper.fromJSON(type, {})).toThrow(DefinitionError);
  expect(() => Mapper.fromJSON(type, {})).toThrow('an OpenAPI document holds many schemas');
});

test('every schema of the example documents loads and can judge', () => {
  const documents = EXAMPLE_DOCUMENTS.filter(({ name }) => name.endsWith('.json'));
  const types = documents.flatMap(({ text }) => Object.values(fromJSONSchema(text).types));
  const results = types.map((type) => Mapper.tryFromJSON(type, {}).ok);
  expect([results.length > 400, new Set(results).size]).toEqual([true, 2]);
});

test('nullable allows null beside any keyword, and references into it still lead there', () => {
  const { classes } = load({
    User: object({ id: integer }),
    Admin: { nullable: true, allOf: [ref('User'), object({ level: integer })] },
    Team: object({
      lead: { nullable: true, allOf: [ref('User')] },
      boss: ref('Admin'),
      state: { type: 'string', nullable: true, enum: ['on'] },
      level: ref('Admin/allOf/1/properties/level'),
      owner: { nullable: false, allOf: [ref('User')] },
    }),
  });
  const nulls = { lead: null, boss: null, state: null };
  expect(Mapper.toJSON(Mapper.fromJSON(classes.Team, nulls))).toEqual(nulls);
  const team = Mapper.fromJSON(classes.Team, { lead: { id: 1 }, boss: { level: 1 } });
  expect([team.lead!.constructor, team.boss!.constructor]).toEqual([classes.User, classes.Admin]);
  expect(team.boss).toBeInstanceOf(classes.User);
  const wrong = { lead: { id: '' }, boss: 1, state: 'off', level: null, owner: null };
  expect(issuesOf(() => Mapper.fromJSON(classes.Team, wrong))).toEqual(
    ['lead.id', 'boss', 'state', 'level', 'owner'].map((path) => `type at $.${path}`),
  );
});

test('a flag makes a bound exclusive', () => {
  const bounds = { minimum: 0, exclusiveMinimum: true, maximum: 2, exclusiveMaximum: false };
  expect(verdicts(bounds, '0', '1', '2', '3')).toEqual([false, true, true, false]);
});

describe('a discriminator picks the class', () => {
  const discriminator = { propertyName: 'kind', mapping: { hound: ref('Dog').$ref } };
  const oneOf = [ref('Cat'), ref('Dog')];
  const base = object({ kind: string }, { required: ['kind'] });
  const extending = (name) => ({
    Cat: { allOf: [ref(name), object({ lives: integer })] },
    Dog: { allOf: [ref(name), object({ tricks: integer, friend: ref('Pet') })] },
  });

  test.each([
    ['branches', { Base: base, Pet: { oneOf, discriminator }, ...extending('Base') }],
    ['heirs', { Pet: { ...base, discriminator }, ...extending('Pet') }],
    ['branches that are heirs', { Pet: { ...base, oneOf, discriminator }, ...extending('Pet') }],
  ])('among %s', (_, schemas) => {
    const { types, classes } = load(schemas);
    const json = { kind: 'hound', friend: { kind: 'Cat', lives: 9 } };
    const dog: any = Mapper.fromJSON(types.Pet, json);
    expect([dog.constructor, dog.friend.constructor]).toEqual([classes.Dog, classes.Cat]);
    expect(Mapper.toJSON(dog)).toEqual(json);
    expect(issuesOf(() => Mapper.fromJSON(types.Pet, { kind: 'hound', tricks: '' }))).toEqual([
      'type at $.tricks',
    ]);
  });

  test('through the parent’s class, which also takes a tag that names no heir', () => {
    const { classes } = load({ Pet: { ...base, discriminator: 'kind' }, ...extending('Pet') });
    const pets = Mapper.fromJSON([classes.Pet], [{ kind: 'Dog' }, { kind: 'Fish' }]);
    expect(pets.map((pet) => pet.constructor)).toEqual([classes.Dog, classes.Pet]);
  });
});

test('examples are data', () => {
  const example = { $id: 'one', $ref: 'nowhere', definitions: { a: object({ a: string }) } };
  const schema = object({ a: { example }, example: { example: { ...example, b: 1 }, ...integer } });
  expect(Object.keys(fromJSONSchema(schema).classes)).toEqual(['Root']);
  expect(verdicts(schema, '{"example":1}', '{"example":""}')).toEqual([true, false]);
});

test('multipleOf counts in decimals', () => {
  const cents = ['19.99', '0.07', '-4.35', '1e21', '19.991', '1e-7'];
  expect(verdicts({ multipleOf: 0.01 }, ...cents)).toEqual([true, true, true, true, false, false]);
});

describe('long integers are judged exactly', () => {
  const [a, b] = ['1234567890123456789', '1234567890123456788'];

  test.each([
    [`{"const": ${a}}`, a, b],
    [`enum: [${a}]`, a, b],
    [`{"enum": [{"id": ${a}}]}`, `{"id":${a}}`, `{"id":${b}}`],
    [`{"minimum": ${a}}`, a, b],
    [`exclusiveMaximum: -${b}`, `-${a}`, `-${b}`],
    ['{"multipleOf": 2}', b, a],
    ['{"uniqueItems": true}', `[${a},${b},1e19]`, `[10000000000000000000,1e19]`],
  ])('%s', (schema, valid, invalid) => {
    expect(verdicts(schema, valid, invalid)).toEqual([true, false]);
  });

  test('and shown exactly', () => {
    const { type } = fromJSONSchema(`{"items": {"minimum": ${a}}}`);
    expect(errorOf(() => Mapper.parse(type, `[${b}]`)).message).toBe(
      `$[0]: must be >= ${a}, got ${b}`,
    );
  });
});

test('identical inline schemas with one title are one class', () => {
  const point = (x = integer) => object({ x, style: object({ x }) }, { title: 'Point' });
  const { classes } = fromJSONSchema(object({ a: point(), b: point(), c: point(string) }));
  expect(Object.keys(classes)).toEqual(['Root', 'Point', 'RootC', 'PointStyle', 'RootCStyle']);
});

test('a property named __proto__ is judged as any other', () => {
  const texts = ['{}', ...['1', '""', '{}', '{"a":1}'].map((value) => `{"__proto__":${value}}`)];
  for (const inner of [integer, object({ a: integer }, { required: ['a'] })]) {
    for (const rest of [{}, { required: ['__proto__'] }, { additionalProperties: false }]) {
      const schema = object({ ['__proto__']: inner }, rest);
      const renamed = (text: string) => JSON.parse(text.replaceAll('__proto__', 'other'));
      const isValid = new Ajv2020().compile(renamed(JSON.stringify(schema)));
      expect(verdicts(schema, ...texts)).toEqual(texts.map((text) => isValid(renamed(text))));
    }
  }
});

test.each([
  [{ $ref: '#/$defs/absent' }, '#/properties/a b/items: the $ref "#/$defs/absent" leads nowhere'],
  [{ pattern: '(' }, '#/properties/a b/items: Invalid regular expression'],
  [{ patternProperties: { '(': string } }, '#/properties/a b/items: Invalid regular expression'],
  [{ id: 'old' }, '#/properties/a b/items: NOT SUPPORTED'],
  [{ $id: 'twice', not: { $id: 'twice' } }, '#/properties/a b/items/not: reference'],
  [{ nullable: true, allOf: [{ type: 'text' }] }, '#/properties/a b/items'],
])('a schema that cannot load names the place: %j', (items, message) => {
  expect(() => fromJSONSchema(object({ 'a b': { items } }))).toThrow(message);
});

test('a document’s broken schema is named when it is used', () => {
  const { classes } = load({ Pet: object({ tag: ref('Tag') }) });
  expect(() => Mapper.fromJSON(classes.Pet, {})).toThrow(
    '#/components/schemas/Pet/properties/tag: the $ref',
  );
});
