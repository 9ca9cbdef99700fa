import { type Bytes, decodeText } from '../../features/text/decode.js';
import { cached } from '../../support/cache.js';
import { refuse } from '../../support/errors.js';
import { messageOf, quote } from '../../support/excerpt.js';
import { isWholeDocument, namedIn, normalizerFor } from '../json-schema/openapi.js';
import { readSchema } from '../json-schema/read-schema.js';
import { choicesOf, danglingRef, type Schema, SchemaIndex } from '../json-schema/schema-index.js';
import { constraintsOf } from './context.js';
import { titleOf } from './declaration-names.js';
import { hasUnknownType } from './json-types.js';
import { isOnlyRef, narrows, stemOf } from './references.js';

export interface DocumentOptions {
  /** The name for the root of a JSON Schema. The default is its title, or else its file's name. */
  name?: string;
  /** The `file:` URL of the document, which a `$ref` to another file is relative to. */
  url?: URL | string;
  /** Reads a local file that a `$ref` names, as `readFileSync` does. It is never given another URL. */
  readFile?: (url: URL) => string | Bytes;
  /** Lists the names in a local folder, as `readdirSync` does. A file there stands in for a URL that is its `$id`. */
  readFolder?: (url: URL) => string[];
}

/** A file URL with a host is on another machine. */
const isLocal = (url: string) => url.startsWith('file:///') && !url.startsWith('file:////');

const saysAnything = (schema: Schema) =>
  narrows(schema, constraintsOf([])) ||
  ['type', 'allOf', '$ref'].some((keyword) => keyword in schema);

/** The document that source is generated from, with the local files that it refers to. */
export class SourceDocument {
  readonly index: SchemaIndex;
  /** Why each file could not be read, by its URL. */
  private readonly failures = new Map<string, string>();
  /** The `$id` of each file that was looked at, by its URL. */
  private readonly ids = new Map<string, string>();
  private areTargetsKnown = false;

  constructor(
    document: unknown,
    private readonly options: DocumentOptions,
  ) {
    const root = readSchema(document);
    this.index = new SchemaIndex(root, {
      url: options.url?.toString(),
      load: (url) => this.load(url),
      find: (id, file) => this.find(id, file),
      prepare: normalizerFor(root),
    });
  }

  /** The schemas that the document names, with their keys. */
  namedSchemas(): [string, Schema][] {
    const { index } = this;
    const entries = this.entries();
    const listed = new Set(entries.map(([, schema]) => schema));
    return entries.map(([key, given]) => {
      const schema = index.schemas(given)[0] ?? index.adopt(given === false ? { not: {} } : {});
      // `Pet: { $ref: pet.yaml }` gives its name to what is in the file.
      const [target] = index.schemas(index.target(schema));
      const lendsName = target && !listed.has(target) && isOnlyRef(schema);
      if (lendsName) listed.add(target);
      return [key, lendsName ? target : this.withNullAsFlag(schema)];
    });
  }

  /** Why a schema's `$ref` leads nowhere, after its place. */
  explainDangling(schema: Schema): string {
    const { index } = this;
    const reference = String(schema.$ref);
    const failure = this.failures.get(index.fileFor(reference, schema));
    if (failure) return index.locate(schema, `cannot read ${quote(reference)}: ${failure}`);
    const isRelativePath = !/^(#|[a-z][\w+.-]*:|\/\/)/i.test(reference);
    const remedy = isRelativePath
      ? 'Check its pointer, and that its file can be read'
      : 'Put its target in the document, or in a local file';
    return index.locate(schema, danglingRef(reference, remedy));
  }

  /** A JSON Schema's root is among them, unless it only holds definitions. */
  private entries(): [string, unknown][] {
    const { root } = this.index;
    const named = namedIn(root);
    if (isWholeDocument(root)) return named;
    if (!saysAnything(root) && named.length > 0) return named;
    const isSchema = saysAnything(root) || '$schema' in root || Object.keys(root).length === 0;
    if (!isSchema || hasUnknownType(root)) {
      const problem = 'this is neither an OpenAPI document nor a JSON Schema';
      refuse('The classes', [`${problem}. If it is a sample, use embody infer`], 'generated');
    }
    const { name, url = '' } = this.options;
    return [[name ?? (titleOf(root.title) || stemOf(String(url)) || 'Root'), root], ...named];
  }

  /** A named choice of an inline object and null is that object, so that its class gets the name. */
  private withNullAsFlag(schema: Schema): Schema {
    const { index } = this;
    const [choice = [], otherChoice] = choicesOf(schema);
    const branches = index.schemas(choice);
    const object = branches.find(({ properties, $ref }) => properties && !$ref);
    const hasNull = branches.some(({ type }) => type === 'null');
    if (choice.length !== 2 || !object || !hasNull || otherChoice || schema.allOf) return schema;
    // A reference may lead into the choice, which is about to move.
    if (!this.areTargetsKnown) for (const each of index.locations.keys()) index.target(each);
    this.areTargetsKnown = true;
    delete schema[schema.anyOf ? 'anyOf' : 'oneOf'];
    return Object.assign(schema, { allOf: [object], nullable: true });
  }

  /** The local file whose `$id` is this URL: one of the same name, or any other, beside the file that refers to it. */
  private find(id: string, file: string): [string, Schema] | undefined {
    if (!/^https?:/i.test(id) || !isLocal(file)) return undefined;
    const name = id.split('/').at(-1)!;
    const others =
      this.options
        .readFolder?.(new URL('.', file))
        .filter((each) => /\.(?:jsonc?|ya?ml)$/i.test(each)) ?? [];
    for (const each of new Set([name, `${name}.json`, ...others.sort().map(encodeURIComponent)])) {
      const url = new URL(`./${each}`, file).href;
      const ownId = cached(this.ids, url, () => this.idAt(url));
      if (ownId === id) return [url, this.load(url)!];
    }
    return undefined;
  }

  /** Most files in a folder are no schemas, and only one that names an id is parsed. */
  private idAt(url: string): string {
    try {
      const text = decodeText(this.options.readFile!(new URL(url)));
      const { $id, id } = /\$id|"id"/.test(text) ? readSchema(text) : {};
      return String($id ?? id).replace(/#$/, '');
    } catch {
      return '';
    }
  }

  private load(url: string): Schema | undefined {
    const { readFile } = this.options;
    if (!readFile || !isLocal(url) || this.failures.has(url)) return undefined;
    try {
      return readSchema(readFile(new URL(url)));
    } catch (error) {
      this.failures.set(url, messageOf(error));
      return undefined;
    }
  }
}
