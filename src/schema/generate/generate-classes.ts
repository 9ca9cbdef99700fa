import type { Bytes } from '../../features/text/decode.js';
import { refuse } from '../../support/errors.js';
import { messageOf, quote } from '../../support/excerpt.js';

import { isWholeDocument, namedIn } from '../json-schema/openapi.js';
import { readSchema } from '../json-schema/read-schema.js';
import { danglingRef, type Schema, SchemaIndex } from '../json-schema/schema-index.js';
import type { Commented, Declaration } from '../source/model.js';
import { print } from '../source/print.js';
import { demandOf } from './context.js';
import { titleOf } from './declaration-names.js';
import { type Export, Generator } from './generator.js';
import { dropBesideRef } from './keywords.js';
import { isOnlyRef, narrows, stemOf } from './references.js';

/** The options of `generateClasses`. */
export interface GenerateOptions {
  /** Write only these schemas, and those that they need. Give their keys or their exported names. */
  only?: readonly string[];
  /** The name for the root of a JSON Schema. The default is its title, or else its file's name. */
  name?: string;
  /** The `file:` URL of the document, which a `$ref` to another file is relative to. */
  url?: URL | string;
  /** Reads a local file that a `$ref` names, as `readFileSync` does. It is never given another URL. */
  readFile?: (url: URL) => string | Bytes;
}

/** A keyword that the classes do not check. */
export interface Unchecked {
  /** An export, or one of its fields: `Pet.name`. */
  place: string;
  /** The keyword, or the part of its meaning that is left out. */
  keyword: string;
}

/** What `generateClasses` gives. */
export interface Generated {
  /** A TypeScript module. */
  source: string;
  /** The exported name of each named schema that was written, by its key in the document. */
  names: Record<string, string>;
  /** What the classes do not check. Each is also said in a comment in the source. */
  unchecked: Unchecked[];
}

/** `failures` gets the reason why a file that is referred to could not be read. */
function indexOf(
  document: unknown,
  { url, readFile }: GenerateOptions,
  failures: Map<string, string>,
) {
  const root = readSchema(document);
  const ignoresSiblings = root.swagger !== undefined || /^3(\.0|$)/.test(String(root.openapi));
  function load(uri: string): Schema | undefined {
    // A file URL with a host is on another machine.
    if (
      !readFile ||
      !uri.startsWith('file:///') ||
      uri.startsWith('file:////') ||
      failures.has(uri)
    ) {
      return undefined;
    }
    try {
      return readSchema(readFile(new URL(uri)));
    } catch (error) {
      failures.set(uri, messageOf(error));
      return undefined;
    }
  }
  return new SchemaIndex(root, {
    url: url?.toString(),
    load,
    prepare: ignoresSiblings ? dropBesideRef : undefined,
  });
}

/** The schemas that the document names, by their keys. */
function listedIn(index: SchemaIndex, { name, url }: GenerateOptions): [string, Schema][] {
  const { root } = index;
  const entries = namedIn(root);
  const saysAnything = narrows(root, demandOf([])) || (root.type ?? root.allOf ?? root.$ref);
  if (!isWholeDocument(root) && saysAnything) {
    entries.unshift([name ?? (titleOf(root.title) || stemOf(String(url ?? '')) || 'Root'), root]);
  }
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

function chosen(exports: [string, Export][], only: GenerateOptions['only']): [string, Export][] {
  if (!only) return exports;
  const isCalled = ([key, { declaration }]: [string, Export], name: string) =>
    key === name || declaration.name === name;
  const absent = only.filter((name) => !exports.some((entry) => isCalled(entry, name)));
  refuse(
    'The classes',
    absent.map((name) => `there is no schema ${quote(name)}`),
    'generated',
  );
  return exports.filter((entry) => only.some((name) => isCalled(entry, name)));
}

function uncheckedIn(declaration: Declaration): Unchecked[] {
  const at = (place: string, { unchecked = new Set() }: Commented) =>
    [...unchecked].map((keyword) => ({ place, keyword }));
  const { name } = declaration;
  const fields = declaration.kind === 'class' ? declaration.fields : [];
  return [
    ...at(name, declaration),
    ...fields.flatMap((field) => at(`${name}.${field.key}`, field)),
  ];
}

function explainDangling(
  index: SchemaIndex,
  schema: Schema,
  failures: Map<string, string>,
): string {
  const reference = String(schema.$ref);
  const failure = failures.get(index.fileFor(reference, schema));
  const remedy = /^(#|[a-z][\w+.-]*:|\/\/)/i.test(reference)
    ? 'Put its target in the document, or in a local file'
    : 'Check its pointer, and that its file can be read';
  return index.locate(
    schema,
    failure ? `cannot read ${quote(reference)}: ${failure}` : danglingRef(reference, remedy),
  );
}

/** Writes TypeScript classes for the schemas of an OpenAPI document, or for a JSON Schema. */
export function generateClasses(
  document: object | string | Bytes,
  options: GenerateOptions = {},
): Generated {
  const failures = new Map<string, string>();
  const index = indexOf(document, options, failures);
  const listed = listedIn(index, options);
  const generator = new Generator(index, new Map(listed.map(([key, schema]) => [schema, key])));
  const exports = listed.map(([key, schema]): [string, Export] => [
    key,
    generator.exportOf(schema),
  ]);
  const roots = chosen(exports, options.only).flatMap(([, each]) => [each.declaration, each.type]);
  const needed = generator.complete(roots);
  const problems = [...generator.references.dangling].map((each) =>
    explainDangling(index, each, failures),
  );
  refuse('The classes', problems, 'generated');

  const written = exports.filter(([, { declaration }]) => needed.has(declaration));
  return {
    source: print(roots),
    names: Object.fromEntries(written.map(([key, { declaration }]) => [key, declaration.name])),
    unchecked: [...needed].flatMap(uncheckedIn),
  };
}
