import { optionProblems } from '../../catalog/check-options.js';
import { mustBeOneOf, type OptionTable } from '../../catalog/option.js';
import type { Bytes } from '../../features/text/decode.js';
import { refuse } from '../../support/errors.js';
import { quote } from '../../support/excerpt.js';
import type { Schema } from '../json-schema/schema-index.js';
import { type EndpointNode, typesOf } from '../source/endpoints.js';
import { type Commented, type Declaration, declarationsIn } from '../source/nodes.js';
import { print } from '../source/print.js';
import type { Typing } from './context.js';
import { type Export, Generator } from './generator.js';
import { Opener } from './open.js';
import { Api } from './operations/api.js';
import { auditDocument } from './operations/audit.js';
import { ApiDocument, countParts, type DocumentWarning } from './operations/document.js';
import type { NamedOperation } from './operations/endpoints.js';
import { fileTypesFor } from './operations/files.js';
import { preambleOf } from './operations/preamble.js';
import { keepOthersKeys, leaveTextToRivals, rivalsIn, typeNodesIn } from './rivals.js';
import { type DocumentOptions, SourceDocument } from './source-document.js';
import { initializeTags } from './tag-values.js';

/** The options of `generateClasses`. */
export interface GenerateOptions extends DocumentOptions, Typing {
  /** Write only these schemas, operations and tags, and what they need. Give their keys or their exported names. */
  only?: readonly string[];
  /** Also write an endpoint for each operation, and classes for the schemas inside operations, responses and webhooks. */
  client?: boolean;
  /** Take the enum members, tags and keys that a server may add later. The default is true with `client`. */
  open?: boolean;
  /** Import from `embody/mini`. */
  mini?: boolean;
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
  /** The other parts of an OpenAPI document that are ignored, or read otherwise than they are written. */
  warnings: DocumentWarning[];
  /** The names of the endpoints. */
  endpoints: string[];
  /** How many of each were left out for want of `client`. */
  leftOut: {
    /** Methods under `paths`. */
    operations: number;
    /** Entries of `components.responses`. */
    responses: number;
    /** Requests that the server sends. */
    webhooks: number;
  };
}

const TYPING_OPTIONS: OptionTable<Typing> = {
  dates: { check: mustBeOneOf('date', 'text') },
  int64: { check: mustBeOneOf('number', 'bigint') },
};

/** What is wrong with the options `dates` and `int64`. */
export const typingProblems = ({ dates, int64 }: { [Name in keyof Typing]?: string }): string[] =>
  optionProblems({ dates, int64 }, TYPING_OPTIONS);

/** An export, with its schema and that schema's key in the document. */
type Entry = Export & { key: string; schema: Schema };

/** The schemas and the operations that `only` asks for. */
function chosen(entries: Entry[], operations: NamedOperation[], only: readonly string[]) {
  const namesOf = ({ key, declaration }: Entry) => [key, declaration.name];
  const known = new Set([
    ...entries.flatMap(namesOf),
    ...operations.flatMap(({ aliases }) => aliases),
  ]);
  const what = operations.length > 0 ? 'schema, operation or tag' : 'schema';
  const problems = only
    .filter((name) => !known.has(name))
    .map((name) => `there is no ${what} ${quote(name)}`);
  refuse('The classes', problems, 'generated');
  const isAsked = (names: string[]) => names.some((name) => only.includes(name));
  return {
    entries: entries.filter((entry) => isAsked(namesOf(entry))),
    operations: operations.filter(({ aliases }) => isAsked(aliases)),
  };
}

function uncheckedIn(declaration: Declaration | EndpointNode): Unchecked[] {
  const at = (place: string, { unchecked = new Set() }: Commented) =>
    [...unchecked].map((keyword) => ({ place, keyword }));
  const { name } = declaration;
  const fields = 'fields' in declaration ? declaration.fields : [];
  return [
    ...at(name, declaration),
    ...fields.flatMap((field) => at(`${name}.${field.key}`, field)),
  ];
}

const declarationsOf = (endpoints: EndpointNode[]) =>
  endpoints.flatMap(typesOf).flatMap(declarationsIn);

/** Writes TypeScript classes for the schemas of an OpenAPI document, or for a JSON Schema. */
export function generateClasses(
  document: object | string | Bytes,
  options: GenerateOptions = {},
): Generated {
  const { only, client = false, open = client, mini } = options;
  refuse('The classes', typingProblems(options), 'generated');
  const source = new SourceDocument(document, options);
  const apiDocument = new ApiDocument(source.index);
  const schemas = source.namedSchemas();
  const keys = new Map(schemas.map(([key, schema]) => [schema, key]));
  const generator = new Generator(source.index, keys, {
    open,
    client,
    typing: options,
    fileType: client ? fileTypesFor(apiDocument) : undefined,
  });
  const entries = schemas.map(([key, schema]) => ({ key, schema, ...generator.exportOf(schema) }));

  // Operations may lie in other files, which are read only if they are asked for.
  const isSchema = (name: string) =>
    entries.some(({ key, declaration }) => name === key || name === declaration.name);
  const api = client || !(only ?? []).every(isSchema) ? new Api(generator, apiDocument) : undefined;
  const operations = api?.operations ?? [];
  const wanted = only ? chosen(entries, operations, only) : { entries, operations };
  const endpoints = api?.endpoints(wanted.operations) ?? [];
  const roots = [
    ...wanted.entries.flatMap(({ declaration, type }) => [declaration, type]),
    ...(client && !only ? api!.otherDeclarations() : []),
    ...declarationsOf(endpoints),
  ];
  const needed = generator.complete(roots);
  const dangling = [...generator.references.dangling, ...apiDocument.dangling];
  refuse(
    'The classes',
    dangling.map((each) => source.explainDangling(each)),
    'generated',
  );
  adjust(generator, [...needed], endpoints, open);
  initializeTags([...[...needed].flatMap(typeNodesIn), ...endpoints.flatMap(typesOf)]);
  generator.names.finish(needed);

  const printed = client ? endpoints : [];
  const extras = {
    mini,
    endpoints: printed,
    preamble: client ? preambleOf(apiDocument) : undefined,
  };
  auditDocument(apiDocument, {
    schemas: wanted.entries.map(({ schema }) => schema),
    operations: client && !only ? 'all' : client ? wanted.operations : [],
  });
  const written = entries.filter(({ declaration }) => needed.has(declaration));
  return {
    source: print([...roots, ...declarationsOf(endpoints)], extras),
    names: Object.fromEntries(written.map(({ key, declaration }) => [key, declaration.name])),
    unchecked: [...needed, ...printed].flatMap(uncheckedIn),
    warnings: apiDocument.warnings,
    endpoints: printed.map(({ name }) => name),
    leftOut:
      client || only ? { operations: 0, responses: 0, webhooks: 0 } : countParts(source.index.root),
  };
}

/** What can be settled only once every type is known. */
function adjust(
  generator: Generator,
  declarations: Declaration[],
  endpoints: EndpointNode[],
  open: boolean,
): void {
  const loose = endpoints.flatMap(typesOf);
  generator.overlapping.forEach(keepOthersKeys);
  const { int64 } = generator;
  if (int64) leaveTextToRivals(rivalsIn([...declarations.flatMap(typeNodesIn), ...loose]), int64);
  if (!open) return;
  const opener = new Opener(declarations, loose, generator.names);
  // A request's own parameters are the program's to get right, so only what is received is opened.
  const received = endpoints.flatMap(({ replies, errors }) => [...replies, ...errors]);
  for (const content of new Set(received.map(([, each]) => each)))
    if (content?.type) content.type = opener.opened(content.type);
  opener.openDeclarations();
}
