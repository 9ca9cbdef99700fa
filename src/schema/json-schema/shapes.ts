import type { Converter } from '../../engine/converter.js';
import { Form } from '../../engine/form.js';
import { withSchema } from '../../features/json-schema/scope.js';
import { cached } from '../../support/cache.js';
import { eachElement } from '../../types/lists.js';
import { recordOf } from '../../types/records.js';
import { unknown } from '../../types/unknown.js';
import { singular } from '../names.js';
import { readDate } from './json-view.js';
import { routed, type Routes } from './routes.js';
import { prefixOf, type Schema, type SchemaIndex } from './schema-index.js';
import type { Validation } from './validation.js';
import { formsOfAny, type Variant, variantsOf } from './variants.js';

// The types here run after Ajv has passed the value, so they only shape it and never refuse it.

export interface Shaper {
  index: SchemaIndex;
  validation: Validation;
  /** The class for an object that fits `schemas`, if they name any property. */
  classOf(schemas: Schema[], hint: string): Converter | undefined;
  /** Work that waits, so that recursive schemas end. */
  later: (() => void)[];
}

const dateTime: Converter = {
  ...withSchema(unknown, () => ({ type: 'string', format: 'date-time' })),
  inflater: () => (value) => readDate(value as string),
};

/** Elements take the type at their place, or else the last. */
const listTypeOf = (types: Converter[]): Converter => ({
  ...withSchema(unknown, (scope) => ({
    type: 'array',
    ...(types.length === 1 && { items: scope.schemaOf(types[0]!) }),
  })),
  inflater(scope) {
    const steps = types.map((type) => type.inflater(scope));
    return eachElement((index) => steps[index] ?? steps.at(-1)!);
  },
  element: (index) => types[index as number] ?? types.at(-1),
});

type ShapeOf = (schemas: Schema[], hint: string) => Converter;

export interface Shapes {
  /** The type for values that fit all of some schemas. */
  shapeOf: ShapeOf;
}

export function shapesOf(shaper: Shaper): Shapes {
  const { index, validation, later } = shaper;
  const shapes = new Map<string, Converter>();

  function arrayType({ schemas }: Variant, hint: string): Converter {
    const length = Math.max(0, ...schemas.map((schema) => prefixOf(schema).length));
    const at = (place: number) => index.schemas(...schemas.map((s) => index.ofIndex(s, place)));
    const name = singular(hint) === hint ? `${hint}Item` : singular(hint);
    const types = Array.from({ length: length + 1 }, (_, place) => shapeOf(at(place), name));
    return types.every((type) => type === unknown) ? unknown : listTypeOf(types);
  }

  function objectType({ schemas }: Variant, hint: string): Converter {
    const model = shaper.classOf(schemas, hint);
    if (model) return model;
    // Each value is tried against all that the schemas say of any key.
    const values = schemas.flatMap(({ patternProperties, additionalProperties }) =>
      index.schemas(Object.values(patternProperties ?? {}), additionalProperties),
    );
    if (values.length === 0) return unknown;
    const name = singular(hint) === hint ? `${hint}Value` : singular(hint);
    const isUniform = values.length === 1 && !schemas.some((schema) => schema.patternProperties);
    return recordOf((isUniform ? shapeOf : shapeIfFits)(values, name));
  }

  /** The type for values that may fit one of some schemas. Any other stays as it is. */
  function shapeIfFits(schemas: Schema[], hint: string): Converter {
    const variants = schemas.flatMap((schema) =>
      variantsOf(index, [schema]).map((v) => ({ ...v, guards: [schema, ...v.guards] })),
    );
    const rest = { schemas: [], guards: [], forms: Form.any };
    return cached(shapes, `any of ${index.idOf(schemas)}`, () =>
      shapeFrom([...variants, rest], hint),
    );
  }

  function shapeFrom(variants: Variant[], hint: string): Converter {
    const routes: Routes = new Map();
    const add = (form: number, typeOf: (variant: Variant, hint: string) => Converter) =>
      routes.set(
        form,
        variants
          .filter(({ forms }) => forms & form)
          .map((v) => ({ guards: v.guards, type: typeOf(v, hint) })),
      );
    later.push(() => {
      add(Form.object, objectType);
      add(Form.array, arrayType);
      add(Form.string, ({ schemas }) =>
        schemas.some((s) => s.format === 'date-time') ? dateTime : unknown,
      );
    });
    return routed(routes, formsOfAny(variants), hint, validation);
  }

  function shapeOf(schemas: Schema[], hint: string): Converter {
    if (schemas.length === 0) return unknown;
    return cached(shapes, index.idOf(schemas), () => shapeFrom(variantsOf(index, schemas), hint));
  }
  return { shapeOf };
}
