import { isArray } from '../../support/objects.js';
import { schemaAllowsNull, isOldOpenAPI } from '../json-schema/openapi.js';
import {
  choicesOf,
  subschemasOf,
  type Schema,
  type SchemaIndex,
} from '../json-schema/schema-index.js';

/** JSON Schema's types, as bits. */
export const Types = {
  null: 1,
  boolean: 2,
  integer: 4,
  /** Integers, and the fractions between. */
  number: 12,
  string: 16,
  array: 32,
  object: 64,
  any: 127,
} as const;

export function jsonTypeOf(value: unknown): number {
  if (value === null) return Types.null;
  if (typeof value === 'boolean') return Types.boolean;
  if (typeof value === 'string') return Types.string;
  if (typeof value === 'bigint' || Number.isInteger(value)) return Types.integer;
  if (typeof value === 'number') return Types.number;
  return isArray(value) ? Types.array : Types.object;
}

const bitsOf = (name: unknown): number =>
  Object.hasOwn(Types, String(name)) ? Types[name as keyof typeof Types] : Types.any;

/** Such as a misspelt one, or Swagger's `file`. It is taken for any type. */
export const hasUnknownType = ({ type }: Schema): boolean =>
  type !== undefined && [type].flat().some((name) => bitsOf(name) === Types.any);

const either = (types: number[]) => types.reduce((all, each) => all | each, 0);

const both = (types: number[]) => types.reduce((all, each) => all & each, Types.any as number);

/** Keywords from which a reader takes the type of a schema that names none. */
const HINTS: [number, string[]][] = [
  [Types.object, ['properties', 'additionalProperties', 'patternProperties', 'discriminator']],
  [Types.array, ['items', 'prefixItems']],
];

/** Which types of JSON value can fit a schema. */
export class JSONTypes {
  private readonly known = new Map<Schema, number>();

  /** `isOpen`: only `properties` and its kin are hints. Documents put `items` on values that are no lists. */
  constructor(
    private readonly index: SchemaIndex,
    private readonly isOpen = false,
  ) {}

  /** For values that fit all of `schemas`. Where they name no type, their keywords imply one. */
  of(schemas: Schema[]): number {
    const stated = both(schemas.map((schema) => this.stated(schema)));
    if (stated !== Types.any) return stated;
    const all = this.index.conjuncts(schemas);
    const hints = HINTS.filter(([type]) => !this.isOpen || type === Types.object);
    const hinted = hints.filter(([, keys]) => all.some((each) => keys.some((key) => key in each)));
    if (hinted.length === 0) return stated;
    return either(hinted.map(([type]) => type)) | (all.some(schemaAllowsNull) ? Types.null : 0);
  }

  /** Would any other type fit too? In OpenAPI's older dialect, null needs `nullable` all the same. */
  isOnlyHinted(schemas: Schema[]): boolean {
    const isTagged = this.index.conjuncts(schemas).some((each) => 'discriminator' in each);
    return (
      !isOldOpenAPI(this.index.root) &&
      !isTagged &&
      schemas.every((schema) => this.stated(schema) === Types.any)
    );
  }

  private stated(schema: Schema): number {
    if (!this.known.has(schema)) {
      // What a schema says by way of itself is nothing.
      this.known.set(schema, Types.any);
      this.known.set(schema, this.workOut(schema));
    }
    return this.known.get(schema)!;
  }

  private workOut(schema: Schema): number {
    const ofAny = (inner: unknown) => {
      const [each] = this.index.schemas(inner);
      return each ? this.stated(each) : inner === false ? 0 : Types.any;
    };
    const members = subschemasOf(schema);
    const types = both([
      either([schema.type ?? 'any'].flat().map(bitsOf)),
      members ? either(members.map(jsonTypeOf)) : Types.any,
      ...[this.index.target(schema), schema.allOf].flat().map(ofAny),
      ...choicesOf(schema).map((branches) => either(branches.map(ofAny))),
    ]);
    return schemaAllowsNull(schema) ? types | Types.null : types;
  }
}
