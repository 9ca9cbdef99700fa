import Ajv from 'ajv';
import formats from 'ajv-formats';
import * as validator from 'class-validator';
import {
  ArrayMinSize,
  ArrayUnique,
  IsEmail,
  IsNotIn,
  Matches,
  MaxLength,
  Min,
} from 'class-validator';
import { DefinitionError, defineClass, Mapper, t } from 'embody';
import { outsideSubset } from '../support/model-subset';
import { RULE_SAMPLES } from './rule-samples';

const Dot = defineClass('Dot', {
  x: { type: t.int, aliases: ['left'] },
  name: { type: String, optional: true },
});
const Group = defineClass('Group', { parts: [t.tagged('kind', { dot: Dot, group: () => Group })] });
const members = { dot: Dot, none: class None {} };

const schemaOf = (field) =>
  Mapper.schema(defineClass('Answer', { it: field }), { structuredOutput: true })['~standard'];

test.each<[string, any, unknown, unknown]>([
  [
    'a tag',
    t.tagged('kind', members, { fallback: Dot }),
    { kind: 'dot', x: 1, name: null },
    { kind: 'none', x: 1 },
  ],
  [
    'a tag beside the content',
    t.tagged('kind', members, { content: 'data' }),
    { kind: 'dot', data: { x: 1, name: null } },
    { kind: 'dot' },
  ],
  [
    'a tag at a path',
    t.tagged(['meta', 'kind'], members),
    { meta: { kind: 'dot' }, x: 1, name: null },
    { meta: {}, x: 1, name: null },
  ],
  [
    'a key as the tag',
    t.keyed(members),
    { dot: { x: 1, name: null } },
    { dot: { x: 1, name: null }, none: {} },
  ],
  [
    'two levels',
    t.tagged('type', { a: t.tagged('kind', members) }),
    { type: 'a', kind: 'none' },
    { kind: 'none' },
  ],
  [
    'a union that holds itself',
    Group,
    { parts: [{ kind: 'group', parts: [{ kind: 'dot', x: 1, name: null }] }] },
    { parts: [{ parts: [] }] },
  ],
  [
    'a flattened union',
    defineClass('Row', { id: t.int, it: { type: t.tagged('kind', members), flatten: true } }),
    { id: 1, kind: 'dot', x: 1, name: null },
    { id: 1 },
  ],
  ['aliases', { type: Dot, description: 'A dot' }, { x: 1, name: null }, { left: 1 }],
  ['a tuple', t.tuple(t.int, String), [1, 'a'], [true]],
  [
    'rules that the subset lacks',
    { type: [String], rules: [ArrayUnique(), IsNotIn(['b'], { each: true })] },
    ['a'],
    [1],
  ],
  ['bytes', Uint8Array, 'AQ==', 1],
])('%s is described in the subset', (_, field, good, bad) => {
  const { jsonSchema, validate } = schemaOf(field);
  const schema = jsonSchema.input({ target: 'draft-07' });
  expect(outsideSubset(schema)).toEqual([]);

  const ajv = formats(new Ajv({ strict: false }));
  expect([good, bad].map((it) => ajv.validate(schema, { it }))).toEqual([true, false]);
  expect(validate({ it: good })).toHaveProperty('value');
});

const fieldSchemaOf = (field) =>
  (schemaOf(field).jsonSchema.input({ target: 'draft-2020-12' }) as any).properties.it;

const text = (description?: string) => ({ type: 'string', description });

test.each<[string, any, object]>([
  ['a URL', { type: URL, description: 'A page' }, text('A page\nSchema: {"format":"uri"}')],
  ['an integer', t.int, { type: 'integer' }],
  ['a bound', { type: t.int, rules: [Min(1)] }, { type: 'integer', description: 'Schema: {"minimum":1}' }],
  ['a length', { type: String, rules: [IsEmail(), MaxLength(9)] }, { ...text('Schema: {"maxLength":9}'), format: 'email' }],
  ['one item', { type: [String], rules: [ArrayMinSize(1)] }, { type: 'array', items: text(), minItems: 1 }],
  ['two items', { type: [String], rules: [ArrayMinSize(2)] }, { type: 'array', items: text(), description: 'Schema: {"minItems":2}' }],
  ['a default', { type: String, default: 'a' }, { anyOf: [text(), { type: 'null' }], description: 'Schema: {"default":"a"}' }],
])('what a provider refuses moves into the description: %s', (_, field, expected) => {
  expect(fieldSchemaOf(field)).toEqual(expected);
}); // prettier-ignore

test.each([
  [/^(?:a|b)\d{2,10}$/, true],
  [/\\b/, true],
  [/(?=a)/, false],
  [/(?<!a)b/, false],
  [/(a)\1/, false],
  [/\ba/, false],
  [/a{1,500}/, false],
])('the pattern %s stays a keyword: %s', (pattern, stays) => {
  expect('pattern' in fieldSchemaOf({ type: String, rules: [Matches(pattern)] })).toBe(stays);
});

test('a keyword that has moved is still checked', () => {
  expect(schemaOf(URL).validate({ it: 'a' })).toHaveProperty('issues');
  expect(schemaOf({ type: t.int, rules: [Min(1)] }).validate({ it: 0 })).toHaveProperty('issues');
});

test('no rule of class-validator leaves the subset, on any type', () => {
  const types = [String, t.int, [String], t.nullable(String), t.union(String, Number), Dot];
  const problems = Object.entries(RULE_SAMPLES).flatMap(([name, [, , ...args]]) =>
    types.flatMap((type) => {
      const { jsonSchema } = schemaOf({ type, rules: [validator[name](...args)] });
      return outsideSubset(jsonSchema.input({ target: 'draft-07' })).map((each) => name + each);
    }),
  );
  expect(problems).toEqual([]);
});

test('null stands for an absent value, unless the field takes null or is required', () => {
  const valueOf = (field) => (schemaOf(field).validate({ it: null }) as any).value;
  expect(valueOf({ type: t.int, optional: true, lazy: true }).it).toBeUndefined();
  expect(valueOf({ type: [t.int], default: [1] }).it).toEqual([1]);
  expect(valueOf({ type: t.int, nullable: true, default: 1 }).it).toBeNull();
  expect(valueOf(t.int)).toBeUndefined();
  expect(Mapper.schema(Dot)['~standard'].validate({ x: 1, name: null })).toHaveProperty('issues');
});

test.each([
  [t.record(t.int), '$.it may have any keys'],
  [[t.unknown], '$.it[] may be any value'],
  [{ type: Dot, flatten: true, optional: true }, 'an optional flattened field'],
])('what the subset cannot say is refused: %#', (field, message) => {
  const write = () => schemaOf(field).jsonSchema.input({ target: 'draft-2020-12' });
  expect(write).toThrow(DefinitionError);
  expect(write).toThrow(message);
});
