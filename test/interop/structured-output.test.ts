import Ajv from 'ajv';
import formats from 'ajv-formats';
import { ArrayUnique, IsNotIn } from 'class-validator';
import { DefinitionError, defineClass, Mapper, t } from 'embody';

const Dot = defineClass('Dot', {
  x: { type: t.int, aliases: ['left'] },
  name: { type: String, optional: true },
});
const Group = defineClass('Group', { parts: [t.tagged('kind', { dot: Dot, group: () => Group })] });
const members = { dot: Dot, none: class None {} };

const schemaOf = (field) =>
  Mapper.schema(defineClass('Answer', { it: field }), { structuredOutput: true })['~standard'];

/** Each schema within one. */
function within(schema): any[] {
  const { properties = {}, definitions = {}, items, anyOf = [] } = schema;
  const inner = [
    ...Object.values(properties),
    ...Object.values(definitions),
    items ?? [],
    ...anyOf,
  ].flat();
  return [schema, ...inner.flatMap(within)];
}

test.each<[string, any, unknown, unknown]>([
  [
    'a tag',
    t.tagged('kind', members, { fallback: Dot }),
    { kind: 'dot', x: 1 },
    { kind: 'none', x: 1 },
  ],
  [
    'a tag beside the content',
    t.tagged('kind', members, { content: 'data' }),
    { kind: 'dot', data: { x: 1 } },
    { kind: 'dot' },
  ],
  [
    'a tag at a path',
    t.tagged(['meta', 'kind'], members),
    { meta: { kind: 'dot' }, x: 1 },
    { meta: {}, x: 1 },
  ],
  ['a key as the tag', t.keyed(members), { dot: { x: 1 } }, { dot: { x: 1 }, none: {} }],
  [
    'two levels',
    t.tagged('type', { a: t.tagged('kind', members) }),
    { type: 'a', kind: 'none' },
    { kind: 'none' },
  ],
  [
    'a union that holds itself',
    Group,
    { parts: [{ kind: 'group', parts: [{ kind: 'dot', x: 1 }] }] },
    { parts: [{ parts: [] }] },
  ],
  [
    'a flattened union',
    defineClass('Row', { id: t.int, it: { type: t.tagged('kind', members), flatten: true } }),
    { id: 1, kind: 'dot', x: 1 },
    { id: 1 },
  ],
  ['aliases', { type: Dot, description: 'A dot' }, { x: 1, name: null }, { left: 1 }],
  ['a tuple', t.tuple(t.int, String), [1, 'a'], [1]],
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
  expect(JSON.stringify(schema)).not.toMatch(/allOf|oneOf|"not"|uniqueItems|contentEncoding/);
  for (const each of within(schema).filter(({ type }) => type === 'object'))
    expect(each.additionalProperties).toBe(false);

  const ajv = formats(new Ajv({ strict: false }));
  expect([good, bad].map((it) => ajv.validate(schema, { it }))).toEqual([true, false]);
  expect(validate({ it: good })).toHaveProperty('value');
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
