import { cached } from '../../support/cache.js';
import { clip, quote } from '../../support/excerpt.js';
import { type Dict, get, isArray, isPlain } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { regExpOf } from './patterns.js';

/** A schema that is an object. `true` and `false` say nothing of shape, and are left out. */
export type Schema = Dict;

/** What the schema is known as, to Ajv and to references, unless it has an `$id`. */
export const ROOT_URI = 'embody:/schema';

export interface SchemaLocation {
  /** A URI fragment, from the root. In another file, that file's URL comes before it. */
  pointer: string;
  /** The URL of its file. */
  file: string;
  /** What its references are relative to. */
  base: string;
  /** Its key among `definitions`, `$defs` or OpenAPI's `schemas`. */
  definedAs?: string;
}

export const EXAMPLES = /^(x-)?examples?$/;

/** Keywords whose values are data, and keywords whose keys are names and not keywords. */
const DATA = /^(const|enum|default)$/;
const TABLES =
  /^(definitions|\$defs|properties|patternProperties|dependentSchemas|dependencies|schemas)$/;

/** Half of a surrogate pair has no escape, so it stays as it is. */
const escapePointerKey = (key: string) =>
  key
    .replace(/~/g, '~0')
    .replace(/\//g, '~1')
    .replace(/\P{Surrogate}+/gu, encodeURIComponent);

/** The keys of a JSON Pointer. */
export const parsePointer = (pointer: string): string[] =>
  pointer
    .split('/')
    .slice(1)
    .map((key) => key.replace(/~1/g, '/').replace(/~0/g, '~'));

/** A stray % is taken as it stands. */
function decoded(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

function absolute(reference: string, base: string): string {
  const url = URL.canParse(reference, base) ? new URL(reference, base).href : reference;
  return url.replace(/#$/, '');
}

/** For a schema that may be spread over files. */
interface IndexOptions {
  /** Where the root is. */
  url?: string;
  /** Gives the document at a URL that a reference names, if it can. */
  load?(url: string): Schema | undefined;
  /** Gives a local file that has this `$id`, and its own URL. `file` is the one that refers to it. */
  find?(id: string, file: string): [url: string, document: Schema] | undefined;
  /** May change each schema before it is indexed. */
  prepare?(schema: Schema): void;
}

/** Where each subschema stands, and what each `$ref` leads to. */
export class SchemaIndex {
  readonly locations = new Map<Schema, SchemaLocation>();
  /** Those that are defined under a name. */
  readonly named = new Set<Schema>();
  private readonly byURI = new Map<string, Schema>();
  private readonly targets = new Map<Schema, unknown>();

  constructor(
    readonly root: Schema,
    private readonly options: IndexOptions = {},
  ) {
    this.addDocument(root, options.url ?? ROOT_URI, '#');
    this.settleDynamicRefs();
  }

  private addDocument(document: Schema, file: string, pointer: string): void {
    this.byURI.set(file, document);
    this.add(document, { pointer, base: file, file });
  }

  /** Indexes a schema that stands nowhere in the document. */
  adopt(schema: Schema): Schema {
    this.add(schema, { ...this.locations.get(this.root)! });
    return schema;
  }

  /** The same for a schema whose subschemas are indexed already, and keep their places. */
  compose(keywords: Schema): Schema {
    return Object.assign(this.adopt({}), keywords);
  }

  /** The object under a key of another, which may have been taken for data. */
  partOf(holder: Schema, key: string): Schema | undefined {
    const found = get(holder, key);
    if (isPlain(found) && !this.locations.has(found)) {
      const place = this.locations.get(holder)!;
      this.add(found, {
        ...place,
        pointer: `${place.pointer}/${escapePointerKey(key)}`,
        definedAs: undefined,
      });
    }
    return isPlain(found) ? found : undefined;
  }

  /** With one anchor of its name, a `$dynamicRef` is a `$ref`. Ajv gets only those to a root right. */
  private settleDynamicRefs(): void {
    const schemas = [...this.locations.keys()];
    for (const schema of schemas.filter((each) => each.$dynamicRef && !each.$ref)) {
      const [only, other] = schemas.filter(
        (each) => `#${String(each.$dynamicAnchor)}` === schema.$dynamicRef,
      );
      if (
        !only ||
        other ||
        this.locations.get(schema)!.base !== this.locations.get(this.root)!.base
      )
        continue;
      schema.$ref = this.locations.get(only)!.pointer;
      delete schema.$dynamicRef;
    }
  }

  private add(value: unknown, place: SchemaLocation): void {
    const at = (key: string | number, { pointer, base, file } = place): SchemaLocation => ({
      file,
      pointer: `${pointer}/${escapePointerKey(String(key))}`,
      base,
    });
    if (isArray(value)) value.forEach((item, index) => this.add(item, at(index)));
    if (!isPlain(value)) return;
    this.options.prepare?.(value);
    if (typeof value.$id === 'string') {
      const uri = absolute(value.$id, place.base);
      this.byURI.set(uri, value);
      place.base = uri.split('#')[0]!;
    }
    if (typeof value.$anchor === 'string') this.byURI.set(`${place.base}#${value.$anchor}`, value);
    this.locations.set(value, place);
    if (place.definedAs !== undefined) this.named.add(value);
    for (const [keyword, inner] of Object.entries(value)) {
      if (TABLES.test(keyword) && isPlain(inner)) {
        for (const [key, item] of Object.entries(inner)) {
          const definedAs = /^(\$?def|schemas)/.test(keyword) ? key : undefined;
          this.add(item, { ...at(key, at(keyword)), definedAs });
        }
      } else if (!DATA.test(keyword) && !EXAMPLES.test(keyword)) this.add(inner, at(keyword));
    }
  }

  /** What a schema's `$ref` leads to, if it has one and that leads anywhere. */
  target(schema: Schema): unknown {
    if (typeof schema.$ref !== 'string') return undefined;
    return cached(this.targets, schema, () => this.resolve(schema.$ref as string, schema));
  }

  /** What a reference leads to, where it stands in the schema `from`. */
  resolve(reference: string, from: Schema): unknown {
    const uri = absolute(reference, this.locations.get(from)!.base);
    const [address = '', fragment = ''] = uri.split('#');
    const document =
      this.byURI.get(address) ??
      this.load(this.fileFor(reference, from)) ??
      this.find(address, from);
    if (!document) return this.byURI.get(uri);
    const place = this.locations.get(document)!;
    if (!fragment.startsWith('/')) {
      return fragment
        ? (this.byURI.get(uri) ?? this.byURI.get(`${place.base}#${fragment}`))
        : document;
    }
    const keys = parsePointer(decoded(fragment));
    const found = keys.reduce<unknown>((node, key) => node && get(node as Dict, key), document);
    // Such as the schema of a `default` response, which was taken for data.
    if (isPlain(found) && !this.locations.has(found)) {
      this.add(found, { ...place, pointer: place.pointer + fragment, definedAs: undefined });
    }
    return found;
  }

  /** The file that a reference names, whatever `$id` says. */
  fileFor(reference: string, from: Schema): string {
    return absolute(reference, this.locations.get(from)!.file).split('#')[0]!;
  }

  private load(file: string): Schema | undefined {
    const document = this.byURI.has(file) ? undefined : this.options.load?.(file);
    if (document) this.addDocument(document, file, `${file}#`);
    return this.options.load && this.byURI.get(file);
  }

  private find(id: string, from: Schema): Schema | undefined {
    const [file, document] = this.options.find?.(id, this.locations.get(from)!.file) ?? [];
    if (document && !this.byURI.has(file!)) this.addDocument(document, file!, `${file}#`);
    if (document) this.byURI.set(id, this.byURI.get(file!)!);
    return this.byURI.get(id);
  }

  /** Does a schema's `$ref` name another machine, for which no local file stands in? */
  isRemote(schema: Schema): boolean {
    const { $ref } = schema;
    if (typeof $ref !== 'string' || this.target(schema) !== undefined) return false;
    const [address] = absolute($ref, this.locations.get(schema)!.base).split('#');
    return /^https?:/i.test($ref) && !this.byURI.has(address!);
  }

  /** A problem, after the place of the schema that has it, unless that is the root. */
  locate(schema: Schema | undefined, problem: string): string {
    return !schema || schema === this.root ? problem : `${this.placeOf(schema)}: ${problem}`;
  }

  /** A schema's JSON Pointer for a message, after its file if that is not the root's. */
  placeOf(schema: Schema): string {
    const rootFile = this.locations.get(this.root)!.file;
    const folder = rootFile.slice(0, rootFile.lastIndexOf('/') + 1);
    const { pointer } = this.locations.get(schema)!;
    const place = pointer.startsWith(folder) ? pointer.slice(folder.length) : pointer;
    return clip(decoded(place), 300);
  }

  /** Equal for the same schemas in the same order. */
  idOf(schemas: Schema[]): string {
    return schemas.map((schema) => this.locations.get(schema)!.pointer).join(' ');
  }

  /** The schemas among `values`. */
  schemas(...values: unknown[]): Schema[] {
    return values.flat().filter((value): value is Schema => this.locations.has(value as Schema));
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

  /** The conjuncts of `schemas`, and those of their branches at any depth. */
  variants(schemas: Schema[]): Schema[] {
    const all = new Set(this.conjuncts(schemas));
    for (const { oneOf, anyOf } of all)
      for (const each of this.conjuncts(this.schemas(oneOf, anyOf))) all.add(each);
    return [...all];
  }

  /** Must whatever fits `schema` fit `other`, as one of its conjuncts? */
  includes(schema: Schema, other: Schema): boolean {
    return this.conjuncts([schema]).includes(other);
  }

  /** The schemas that `properties` gives a key, in all the conjuncts of `schemas`. */
  ofProperty(schemas: Schema[], key: string): Schema[] {
    return this.schemas(this.conjuncts(schemas).map((schema) => get(propertiesOf(schema), key)));
  }

  /** The only values that a key may have, if `const` or `enum` lists them. */
  constantsAt(schemas: Schema[], key: string): unknown[] | undefined {
    return commonMembers(this.conjuncts(this.ofProperty(schemas, key)));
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

export const danglingRef = (reference: unknown, remedy: string) =>
  `the $ref ${quote(String(reference))} leads nowhere, and nothing is fetched. ${remedy}`;

export const propertiesOf = ({ properties }: Schema): Dict =>
  isPlain(properties) ? properties : {};

export const prefixOf = ({ prefixItems, items }: Schema): unknown[] =>
  isArray(items) ? items : isArray(prefixItems) ? prefixItems : [];

export const choicesOf = ({ oneOf, anyOf }: Schema) => [oneOf, anyOf].filter(isArray);

export const subschemasOf = (schema: Schema) =>
  'const' in schema ? [schema.const] : isArray(schema.enum) ? schema.enum : undefined;

/** The values that every `const` and `enum` among `schemas` allows, if there is any such keyword. */
export function commonMembers(schemas: Schema[]): unknown[] | undefined {
  const [first, ...others] = schemas.map(subschemasOf).filter((list) => !!list);
  return first?.filter((value) => others.every((list) => list.some((each) => same(each, value))));
}

export const requiredOf = ({ required }: Schema) => (isArray(required) ? required : []) as string[];
