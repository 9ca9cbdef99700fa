import { Attr, defineClass, Model, Obj, t } from 'embody';
import { mapper } from '../support/mapper';

describe('description, example and deprecated', () => {
  @Model({ description: 'A place' })
  class Place {
    @Attr(String, { description: 'Its name', example: 'Oslo' }) name!: string;
  }
  class Trip extends Place {
    @Obj(Place, { deprecated: true, example: { name: 'Bergen' } }) from!: Place;
    @Attr(t.date({ format: 'unix', precision: 'seconds' }), { example: new Date(1500) }) at!: Date;
  }

  test('are in JSON Schema, where a subclass has no description of its parent', () => {
    const schema = mapper.toJSONSchema(Trip, { io: 'output' });
    expect(schema.description).toBeUndefined();
    expect(schema).toMatchObject({
      properties: {
        name: { type: 'string', description: 'Its name', examples: ['Oslo'] },
        from: {
          allOf: [{ $ref: '#/$defs/Place' }],
          deprecated: true,
          examples: [{ name: 'Bergen' }],
        },
        at: { type: 'integer', examples: [1] },
      },
      $defs: { Place: { description: 'A place' } },
    });
  });

  test('OpenAPI 3.0 has one example', () => {
    expect(mapper.toJSONSchema(Place, { target: 'openapi-3.0' }).properties).toEqual({
      name: { type: 'string', description: 'Its name', example: 'Oslo' },
    });
  });

  test('are in describe', () => {
    expect(mapper.describe(Trip).fields.slice(0, 2)).toMatchObject([
      { description: 'Its name', example: 'Oslo' },
      { deprecated: true },
    ]);
    expect([Place, Trip].map((each) => mapper.describe(each).description)).toEqual([
      'A place',
      undefined,
    ]);
  });

  test('an example that JSON.stringify would refuse is still written', () => {
    const Row = defineClass('Row', {
      id: { type: t.bigint({ wire: 'number' }), example: 2n ** 64n },
      scan: { type: File, example: new File([], 'a.txt') },
    });
    expect(JSON.stringify(mapper.toJSONSchema(Row))).toContain('["18446744073709551616"]');
  });
});

test('a misspelt one is offered', () => {
  const Row = defineClass('Row', { field: { type: String, descripton: '' } as never });
  expect(() => mapper.fromJSON(Row, {})).toThrow('meta, description');
});
