import Ajv from 'ajv';
import formats from 'ajv-formats';
import { Expose, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import { Attr, t } from 'embody';
import fc from 'fast-check';
import { mapper } from '../support/mapper';
import { expectEnough, seeded } from '../support/seeds';

function dtoOf(...fields: any[][]) {
  class Dto {}
  fields.forEach((decorators, index) => decorators.forEach((d) => d(Dto.prototype, `f${index}`)));
  return Dto;
}

const schemaOf = (decorators, options = {}) =>
  (mapper.toJSONSchema(dtoOf(decorators), { target: 'openapi-3.0', ...options }) as any).properties
    .f0;

test.each([
  [[v.IsPositive(), v.Min(1)], { minimum: 1 }],
  [[v.IsPositive(), v.Min(0)], { minimum: 0, exclusiveMinimum: true }],
  [[v.IsPositive(), v.Min(-1)], { minimum: 0, exclusiveMinimum: true }],
  [[v.IsNegative(), v.Max(-1)], { maximum: -1 }],
  [[v.IsNegative(), v.Max(5)], { maximum: 0, exclusiveMaximum: true }],
])('OpenAPI 3.0 gets the tighter of two bounds, in either order: %#', (rules, bounds) => {
  expect(schemaOf(rules)).toEqual({ type: 'number', ...bounds });
  expect(schemaOf([...rules].reverse())).toEqual({ type: 'number', ...bounds });
});

test('an optional field of a DTO is nullable, in the words of OpenAPI 3.0', () => {
  expect(schemaOf([v.IsOptional(), v.IsInt(), v.Min(0)])).toEqual({
    type: 'integer',
    minimum: 0,
    nullable: true,
  });
});

test('every array has items', () => {
  for (const decorators of [[v.IsArray()], [Attr(t.unknown), v.ArrayUnique()], [Attr(t.tuple())]]) {
    expect(schemaOf(decorators)).toMatchObject({ type: 'array', items: {} });
  }
});

test('a field that is transformed on the way out is not described by its input', () => {
  const decorators = [v.IsInt(), Transform(({ value }) => `#${value}`, { toPlainOnly: true })];
  expect(schemaOf(decorators)).toEqual({ type: 'integer' });
  expect(schemaOf(decorators, { io: 'output' })).toEqual({});
});

/** Ajv does not know the flags that OpenAPI 3.0 has for exclusive bounds. */
function flagsAsBounds(this: any, key, value) {
  const bound = { exclusiveMinimum: 'minimum', exclusiveMaximum: 'maximum' }[key];
  return bound && value === true ? this[bound] : value;
}

test('the output schema of any DTO accepts what toJSON writes', () => {
  const Part = dtoOf([v.IsInt()]);
  const date = '2020-01-01T00:00:00.000Z';
  const toTime = Transform(({ value }) => value?.getTime() ?? value, { toClassOnly: true });
  /** A type's decorators, rules that suit it, and inputs. */
  const kinds: [any[], any[], unknown[]][] = [
    [[v.IsNumber()], [v.IsPositive(), v.Min(1), v.Max(2), v.IsIn([1, 2])], [1, 2, 0.5]],
    [[Attr(t.int, { nullable: true })], [v.IsNegative(), v.Max(-1), v.IsIn([-1])], [-1, -2]],
    [[Attr(String, { nullable: true })], [v.IsIn(['a']), v.Equals('a'), v.IsNotEmpty()], ['a']],
    [[v.IsString()], [v.Length(1, 2), v.Matches(/A/i), v.IsNotIn(['b'])], ['a', 'ab']],
    [[v.IsArray()], [v.ArrayNotEmpty(), v.IsPositive({ each: true })], [[], [1, 1]]],
    [[Type(() => Date), v.IsDate()], [], [date]],
    [[Type(() => Date), toTime], [v.IsInt()], [date]],
    [[Type(() => Part), v.ValidateNested()], [v.IsObject()], [{ f0: 1 }]],
    [[Type(() => Part), v.IsArray()], [v.ArrayUnique()], [[{ f0: 1 }, { f0: 1 }]]],
    [[Type(() => Part)], [v.ValidateNested(), v.IsDefined()], [{ f0: 1 }, [{ f0: 1 }]]],
    [[Type(() => Number)], [v.Min(1, { each: true })], [1, [1]]],
    [[v.IsString({ each: true })], [v.MaxLength(1, { each: true })], ['a', ['a']]],
    [[v.ValidateBy({ name: 'any', validator: { validate: () => true } })], [], [1]],
    [[v.IsIn([undefined, 1])], [], [1]],
  ];
  const extras = [
    v.IsOptional(),
    Expose(),
    Transform(({ value }) => [value], { toPlainOnly: true }),
    Transform(({ value }) => String(value), { toPlainOnly: true }),
    Transform(({ value }) => value, { toClassOnly: true }),
  ];
  const field = fc.constantFrom(...kinds).chain(([own, rules, inputs]) =>
    fc.tuple(
      fc.shuffledSubarray([...rules, ...extras]).map((more) => [...own, ...more]),
      fc.constantFrom(...inputs, null, undefined),
    ),
  );
  const ajv = formats(new Ajv({ strict: false }));
  let written = 0;
  const property = fc.property(
    field,
    fc.constantFrom('draft-07', 'openapi-3.0'),
    ([decorators, f0], target) => {
      const Dto = dtoOf(decorators);
      const result = mapper.tryFromJSON(Dto, { f0 });
      if (!result.ok) return;
      written++;
      const schema = JSON.stringify(mapper.toJSONSchema(Dto, { target, io: 'output' }));
      const json = mapper.toJSON(result.value);
      const isValid = ajv.validate(JSON.parse(schema, flagsAsBounds), json);
      expect([schema, json, isValid]).toEqual([schema, json, true]);
    },
  );
  fc.assert(property, seeded(16, 400));
  expectEnough(written, 200);
});
