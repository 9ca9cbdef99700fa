import { Form, formOf } from '../../engine/form.js';
import { isArray } from '../../support/objects.js';
import { caseFor, discriminatorOf, openDiscriminator } from './discriminators.js';
import { schemaAllowsNull } from './openapi.js';
import { choicesOf, type Schema, type SchemaIndex } from './schema-index.js';

/** A schema that a value must fit, or a test that it must pass. */
export type Guard = Schema | ((value: unknown) => boolean);

/** One way to fit a schema, with a branch taken at each `oneOf` and `anyOf`. */
export interface Variant {
  /** Every schema that the value then fits, the most general first. */
  schemas: Schema[];
  /** The branches that were taken. */
  guards: Guard[];
  forms: number;
}

/** Choices side by side multiply. Past this many, a further choice does not shape the tree. */
const MAX_PRODUCT = 64;

const FORMS: Record<string, number> = {
  ...Form,
  integer: Form.number,
  string: Form.string | Form.empty,
};

function formsOf({ type, enum: members }: Schema): number {
  if (type === undefined && isArray(members)) {
    return members.reduce<number>((all, value) => all | formOf(value) | Form.empty, 0);
  }
  const names = [type ?? 'any'].flat() as string[];
  return names.reduce((all, name) => all | (FORMS[name] ?? Form.any), 0);
}

const variantOfForms = (forms: number): Variant => ({ schemas: [], guards: [], forms });

/** For each choice that a schema has, the ways to take it. `given` are the schemas that hold. */
function waysThrough(index: SchemaIndex, schema: Schema, given: Schema[]): Variant[][] {
  const take = (branch: Schema, guard: Guard) =>
    variantsOf(index, [branch], given).map((way) => ({ ...way, guards: [guard, ...way.guards] }));
  const discriminator = openDiscriminator(index, schema, given);
  // A case that extends the schema has made its choice.
  if (!discriminator && discriminatorOf(index, schema)) return [];

  const choices = choicesOf(schema).map((choice) => [
    ...index.schemas(choice).flatMap((branch) => take(branch, branch)),
    ...(choice.includes(true) ? [variantOfForms(Form.any)] : []),
  ]);
  if (!discriminator) return choices;
  const byTag = [...new Set(discriminator.cases.values())].flatMap((each) =>
    take(each, (value) => caseFor(discriminator, value) === each),
  );
  const [untagged = [variantOfForms(Form.any)], ...others] = choices;
  return [[...byTag, ...untagged], ...others];
}

export function variantsOf(index: SchemaIndex, start: Schema[], outer: Schema[] = []): Variant[] {
  const schemas = index.conjuncts(start).filter((schema) => !outer.includes(schema));
  const forms = schemas.reduce<number>((all, schema) => all & formsOf(schema), Form.any);
  let variants: Variant[] = [{ schemas, guards: [], forms }];
  for (const taken of schemas.flatMap((each) => waysThrough(index, each, [...outer, ...schemas]))) {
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
  return schemas.some(schemaAllowsNull) ? [...variants, variantOfForms(Form.null)] : variants;
}

export const formsOfAny = (variants: Variant[]) =>
  variants.reduce((all, { forms }) => all | forms, 0);

/** The JSON Schema types that `forms` holds. */
export const typeNames = (forms: number) =>
  (['object', 'array', 'string', 'number', 'boolean', 'null'] as const).filter(
    (name) => forms & Form[name],
  );
