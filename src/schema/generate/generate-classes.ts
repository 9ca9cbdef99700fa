import type { Bytes } from '../../features/text/decode.js';
import { refuse } from '../../support/errors.js';
import { quote } from '../../support/excerpt.js';
import type { Commented, Declaration } from '../source/nodes.js';
import { print } from '../source/print.js';
import { type Export, Generator } from './generator.js';
import { type DocumentOptions, SourceDocument } from './source-document.js';

/** The options of `generateClasses`. */
export interface GenerateOptions extends DocumentOptions {
  /** Write only these schemas, and those that they need. Give their keys or their exported names. */
  only?: readonly string[];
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

/** An export, and the key of its schema in the document. */
type Entry = Export & { key: string };

function chosen(entries: Entry[], only: readonly string[]): Entry[] {
  const isCalled = ({ key, declaration }: Entry, name: string) =>
    key === name || declaration.name === name;
  const absent = only.filter((name) => !entries.some((entry) => isCalled(entry, name)));
  const problems = absent.map((name) => `there is no schema ${quote(name)}`);
  refuse('The classes', problems, 'generated');
  return entries.filter((entry) => only.some((name) => isCalled(entry, name)));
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

/** Writes TypeScript classes for the schemas of an OpenAPI document, or for a JSON Schema. */
export function generateClasses(
  document: object | string | Bytes,
  options: GenerateOptions = {},
): Generated {
  const source = new SourceDocument(document, options);
  const schemas = source.namedSchemas();
  const keys = new Map(schemas.map(([key, schema]) => [schema, key]));
  const generator = new Generator(source.index, keys);
  const entries = schemas.map(([key, schema]) => ({ key, ...generator.exportOf(schema) }));

  const wanted = options.only ? chosen(entries, options.only) : entries;
  const roots = wanted.flatMap(({ declaration, type }) => [declaration, type]);
  const needed = generator.complete(roots);
  const problems = [...generator.references.dangling].map((each) => source.explainDangling(each));
  refuse('The classes', problems, 'generated');

  const written = entries.filter(({ declaration }) => needed.has(declaration));
  return {
    source: print(roots),
    names: Object.fromEntries(written.map(({ key, declaration }) => [key, declaration.name])),
    unchecked: [...needed].flatMap(uncheckedIn),
  };
}
