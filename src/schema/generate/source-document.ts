import type { Bytes } from '../../features/text/decode.js';
import { refuse } from '../../support/errors.js';
import { messageOf, quote } from '../../support/excerpt.js';
import { isWholeDocument, namedIn } from '../json-schema/openapi.js';
import { readSchema } from '../json-schema/read-schema.js';
import { danglingRef, type Schema, SchemaIndex } from '../json-schema/schema-index.js';
import { constraintsOf } from './context.js';
import { titleOf } from './declaration-names.js';
import { hasUnknownType } from './json-types.js';
import { dropBesideRef } from './keywords.js';
import { isOnlyRef, narrows, stemOf } from './references.js';

export interface DocumentOptions {
  /** The name for the root of a JSON Schema. The default is its title, or else its file's name. */
  name?: string;
  /** The `file:` URL of the document, which a `$ref` to another file is relative to. */
  url?: URL | string;
  /** Reads a local file that a `$ref` names, as `readFileSync` does. It is never given another URL. */
  readFile?: (url: URL) => string | Bytes;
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

  constructor(
    document: unknown,
    private readonly options: DocumentOptions,
  ) {
    const root = readSchema(document);
    const ignoresSiblings = root.swagger !== undefined || /^3(\.0|$)/.test(String(root.openapi));
    this.index = new SchemaIndex(root, {
      url: options.url?.toString(),
      load: (url) => this.load(url),
      prepare: ignoresSiblings ? dropBesideRef : undefined,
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
      return [key, lendsName ? target : schema];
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
