import { Form, formOf } from '../../engine/form.js';
import { isArray } from '../../support/objects.js';
import type { Schema, SchemaIndex } from './schema-index.js';

/** One way to fit a schema, with a branch taken at each `oneOf` and `anyOf`. */
export interface Variant {
  /** Every schema that the value then fits, the most general first. */
  schemas: Schema[];
  /** The branches that were taken. */
  guards: Schema[];
  forms: number;
}

/** Choices side by side multiply. Past this many, a further choice does not shape the tree. */
const MAX_PRODUCT = 64;

const FORMS: Record<string, number> = {
  ...Form,
  integer: Form.number,
  string: Form.string | Form.empty,
};

function formsOf({ type, nullable, enum: members }: Schema): number {
  if (type === undefined && isArray(members)) {
    return members.reduce<number>((all, value) => all | formOf(value) | Form.empty, 0);
  }
  const names = [type ?? 'any', nullable === true ? 'null' : []].flat() as string[];
  return names.reduce((all, name) => all | (FORMS[name] ?? Form.any), 0);
}

export const choicesOf = ({ oneOf, anyOf }: Schema) => [oneOf, anyOf].filter(isArray);

export function variantsOf(index: SchemaIndex, start: Schema[], outer: Schema[] = []): Variant[] {
  const schemas = index.conjuncts(start).filter((schema) => !outer.includes(schema));
  const forms = schemas.reduce<number>((all, schema) => all & formsOf(schema), Form.any);
  let variants: Variant[] = [{ schemas, guards: [], forms }];
  for (const choice of schemas.flatMap(choicesOf)) {
    const taken = index.schemas(choice).flatMap((branch) =>
      variantsOf(index, [branch], [...outer, ...schemas]).map((variant) => ({
        ...variant,
        guards: [branch, ...variant.guards],
      })),
    );
    if (choice.includes(true)) taken.push({ schemas: [], guards: [], forms: Form.any });
    if (variants.length > 1 && variants.length * taken.length > MAX_PRODUCT) continue;
    variants = variants
      .flatMap((a) =>
        taken.map((b) => ({
          schemas: [...new Set([...a.schemas, ...b.schemas])],
          guards: [...a.guards, ...b.guards],
          forms: a.forms & b.forms,
        })),
      )
      .filter((variant) => variant.forms);
  }
  return variants;
}

export const formsOfAny = (variants: Variant[]) =>
  variants.reduce((all, { forms }) => all | forms, 0);

/** The JSON Schema types that `forms` holds. */
export const typeNames = (forms: number) =>
  (['object', 'array', 'string', 'number', 'boolean', 'null'] as const).filter(
    (name) => forms & Form[name],
  );
