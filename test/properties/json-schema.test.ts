import Ajv from 'ajv';
import formats from 'ajv-formats';
import Ajv2020 from 'ajv/dist/2020';
import { DefinitionError, defineClass, Mapper, t } from 'embody';
import { outsideSubset } from '../support/model-subset';
import { expectEnough } from '../support/seeds';
import { forAll, mutated, placesIn } from './shapes';

const TARGETS = { 'draft-2020-12': Ajv2020, 'draft-07': Ajv, 'openapi-3.0': Ajv } as const;

describe.each(Object.entries(TARGETS))('%s', (target: any, Validator) => {
  const ajv = new Validator({
    ownProperties: true,
    keywords: target === 'openapi-3.0' ? ['example'] : [],
    strictTypes: false,
    strictTuples: false,
    strictRequired: false,
  });
  formats(ajv);

  test('Ajv and embody agree on generated values', () => {
    const verdicts = { true: 0, false: 0 };
    forAll(
      {},
      mutated,
      (shape, json) => {
        // Ajv mishandles the names "" and __proto__, and OpenAPI 3.0 cannot describe keys or a tuple's places.
        if (
          /__proto__|"key":""/.test(shape.text) ||
          placesIn(json).some(([, key]) => key === '__proto__')
        )
          return;
        if (target === 'openapi-3.0' && /tuple|indexed|(record|map) by/.test(shape.text)) return;
        // Where nested names want an object or an array, embody takes null for an absent one.
        if (
          placesIn(json).some(
            ([holder, key]) => /^(inner|items)$/.test(key) && holder[key] === null,
          )
        )
          return;
        const { type } = shape;
        const unknownKeys = shape.text.length % 2 ? 'error' : 'ignore';
        const result = Mapper.schema(type, { unknownKeys })['~standard'].validate(json) as any;
        const schemaOf = (io) => Mapper.toJSONSchema(type, { target, io, unknownKeys });
        expect(ajv.validate(schemaOf('input'), json)).toBe(!result.issues);
        verdicts[String(!result.issues)]++;
        if (!result.issues)
          expect(ajv.validate(schemaOf('output'), Mapper.toJSON(result.value))).toBe(true);
      },
      300,
    );
    expectEnough(Math.min(verdicts.true, verdicts.false), 30);
  });

  test('a fallback takes any other tag, but no object or array', () => {
    const Open = t.tagged('kind', { a: defineClass('A', {}) }, { fallback: defineClass('B', {}) });
    const schema = Mapper.toJSONSchema(Open, { target });
    const verdicts = ['b', 1, null, [], {}].map((kind) => ajv.validate(schema, { kind }));
    expect(verdicts).toEqual([true, true, true, false, false]);
  });
});

test('a schema for structured output is within the providers’ subset, or is refused', () => {
  let written = 0;
  forAll(
    { wide: true, functions: true },
    mutated,
    ({ type }) => {
      const { jsonSchema } = Mapper.schema(type, { structuredOutput: true })['~standard'];
      try {
        expect(outsideSubset(jsonSchema.input({ target: 'draft-2020-12' }))).toEqual([]);
        written++;
      } catch (error) {
        if (!(error instanceof DefinitionError)) throw error;
      }
    },
    200,
  );
  expectEnough(written, 20);
});
