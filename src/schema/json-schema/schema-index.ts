import { type Dict, get, isArray, isPlain } from '../../support/objects.js';

/** A schema that is an object. `true` and `false` say nothing of shape, and are left out. */
export type Schema = Dict;

/** What the schema is known as, to Ajv and to references, unless it has an `$id`. */
export const ROOT_URI = 'embody:/schema';

export interface Place {
  /** A URI fragment, from the root. */
  pointer: string;
  /** What its references are relative to. */
  base: string;
  /** Its key among `definitions`, `$defs` or OpenAPI's `schemas`. */
  definedAs?: string;
}

/** Keywords whose values are data, and keywords whose keys are names and not keywords. */
const DATA = /^(const|enum|default|examples)$/;
const TABLES =
  /^(definitions|\$defs|properties|patternProperties|dependentSchemas|dependencies|schemas)$/;

const escape = (key: string) => encodeURIComponent(key.replace(/~/g, '~0').replace(/\//g, '~1'));

/** The keys of a JSON Pointer. */
export const keysOf = (pointer: string): string[] =>
  pointer
    .split('/')
    .slice(1)
    .map((key) => key.replace(/~1/g, '/').replace(/~0/g, '~'));

function absolute(reference: string, base: string): string {
  const url = URL.canParse(reference, base) ? new URL(reference, base).href : reference;
  return url.replace(/#$/, '');
}

/** Where each subschema stands, and what each `$ref` leads to. */
export class SchemaIndex {
  readonly places = new Map<Schema, Place>();
  private readonly byURI = new Map<string, Schema>();

  constructor(readonly root: Schema) {
    this.byURI.set(ROOT_URI, root);
    this.add(root, { pointer: '#', base: ROOT_URI });
    this.settleDynamicRefs();
  }

  /** With one anchor of its name, a `$dynamicRef` is a `$ref`. Ajv gets only those to a root right. */
  private settleDynamicRefs(): void {
    const schemas = [...this.places.keys()];
    for (const schema of schemas.filter((each) => each.$dynamicRef && !each.$ref)) {
      const [only, other] = schemas.filter(
        (each) => `#${String(each.$dynamicAnchor)}` === schema.$dynamicRef,
      );
      if (!only || other || this.places.get(schema)!.base !== this.places.get(this.root)!.base)
        continue;
      schema.$ref = this.places.get(only)!.pointer;
      delete schema.$dynamicRef;
    }
  }

  private add(value: unknown, place: Place): void {
    const at = (key: string | number, { pointer, base } = place): Place => ({
      pointer: `${pointer}/${escape(String(key))}`,
      base,
    });
    if (isArray(value)) value.forEach((item, index) => this.add(item, at(index)));
    if (!isPlain(value)) return;
    if (typeof value.$id === 'string') {
      const uri = absolute(value.$id, place.base);
      this.byURI.set(uri, value);
      place.base = uri.split('#')[0]!;
    }
    if (typeof value.$anchor === 'string') this.byURI.set(`${place.base}#${value.$anchor}`, value);
    this.places.set(value, place);
    for (const [keyword, inner] of Object.entries(value)) {
      if (TABLES.test(keyword) && isPlain(inner)) {
        for (const [key, item] of Object.entries(inner)) {
          const definedAs = /^(\$?def|schemas)/.test(keyword) ? key : undefined;
          this.add(item, { ...at(key, at(keyword)), definedAs });
        }
      } else if (!DATA.test(keyword)) this.add(inner, at(keyword));
    }
  }

  private target(schema: Schema): unknown {
    if (typeof schema.$ref !== 'string') return undefined;
    const uri = absolute(schema.$ref, this.places.get(schema)!.base);
    const [document = '', fragment = ''] = uri.split('#');
    if (!fragment.startsWith('/')) return this.byURI.get(uri);
    return keysOf(decodeURIComponent(fragment)).reduce<unknown>(
      (node, key) => node && get(node as Dict, key),
      this.byURI.get(document),
    );
  }

  /** Equal for the same schemas in the same order. */
  idOf(schemas: Schema[]): string {
    return schemas.map((schema) => this.places.get(schema)!.pointer).join(' ');
  }

  /** The schemas among `values`. */
  schemas(...values: unknown[]): Schema[] {
    return values.flat().filter((value): value is Schema => this.places.has(value as Schema));
  }

  /** All that a value must fit to fit `schemas`, through `$ref` and `allOf`, the most general first. */
  conjuncts(schemas: Schema[]): Schema[] {
    const seen = new Set<Schema>();
    const expand = (schema: Schema): Schema[] => {
      if (seen.has(schema)) return [];
      seen.add(schema);
      return [...this.schemas(this.target(schema), schema.allOf).flatMap(expand), schema];
    };
    return schemas.flatMap(expand);
  }

  /** What a schema says of one key of an object. */
  ofKey(schema: Schema, key: string): unknown[] {
    const named = get(propertiesOf(schema), key);
    const matched = Object.entries(schema.patternProperties ?? {})
      .filter(([pattern]) => regExpOf(pattern).test(key))
      .map(([, inner]) => inner as unknown);
    if (named !== undefined) return [named, ...matched];
    return matched.length > 0 ? matched : [schema.additionalProperties];
  }

  /** What a schema says of one element of an array. */
  ofIndex(schema: Schema, index: number): unknown[] {
    const rest = isArray(schema.items) ? schema.additionalItems : schema.items;
    return [prefixOf(schema)[index] ?? rest];
  }
}

export const propertiesOf = ({ properties }: Schema): Dict =>
  isPlain(properties) ? properties : {};

export const prefixOf = ({ prefixItems, items }: Schema): unknown[] =>
  isArray(items) ? items : isArray(prefixItems) ? prefixItems : [];

export const requiredOf = ({ required }: Schema) => (isArray(required) ? required : []) as string[];

/** Many published patterns, such as `[\w\_]`, are valid only without the `u` flag. */
export function regExpOf(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'u');
  } catch {
    return new RegExp(pattern);
  }
}
