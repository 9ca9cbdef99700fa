import { isArray, isPlain } from '../../../support/objects.js';
import { isWholeDocument } from '../../json-schema/openapi.js';
import type { Schema, SchemaIndex } from '../../json-schema/schema-index.js';
import { METHODS } from './openapi-fields.js';

/** One method of one path, or of one webhook. */
export interface Operation {
  method: string;
  /** For a webhook: its name. */
  path: string;
  own: Schema;
  /** The Path Item Object that has it. */
  item: Schema;
  /** Its own, and those of its path that it does not replace. */
  parameters: Schema[];
}

/** A part of a document that the source leaves out, or reads otherwise than it is written. */
export interface DocumentWarning {
  /** A JSON Pointer, after the name of its file if that is not the document's own. */
  place: string;
  /** What is wrong there. It is the same for every place with that fault. */
  message: string;
}

const SCHEMA_KEYWORDS = ['type', 'properties', 'items', 'allOf', 'oneOf', 'anyOf', 'enum'];

/** The parts of an OpenAPI document that are no schemas. Any of them may be a `$ref`, also to another file. */
export class ApiDocument {
  /** The parts whose `$ref` leads nowhere. */
  readonly dangling = new Set<Schema>();

  private readonly warningsByText = new Map<string, DocumentWarning>();

  constructor(readonly index: SchemaIndex) {}

  get warnings(): DocumentWarning[] {
    return [...this.warningsByText.values()];
  }

  /** Records a warning about a part, once. */
  warn(part: Schema, message: string): void {
    const place = this.index.placeOf(part);
    this.warningsByText.set(`${place} ${message}`, { place, message });
  }

  /** True if what stands in the place of a response or a request body is a schema. */
  isSchema(part: Schema): boolean {
    if (['content', 'schema', 'in'].some((field) => field in part)) return false;
    return this.index.named.has(part) || SCHEMA_KEYWORDS.some((keyword) => keyword in part);
  }

  get isSwagger(): boolean {
    return this.index.root.swagger !== undefined;
  }

  /** True from OpenAPI 3.2 on. */
  get isAtLeast32(): boolean {
    return parseFloat(String(this.index.root.openapi)) >= 3.2;
  }

  operations(): Operation[] {
    const paths = this.entries(this.index.root, 'paths').filter(([path]) => !path.startsWith('x-'));
    return paths.flatMap(([path, item]) => this.operationsOf(path, item));
  }

  webhooks(): Operation[] {
    const items = ['webhooks', 'x-webhooks'].flatMap((key) => this.entries(this.index.root, key));
    return items.flatMap(([name, item]) => this.operationsOf(name, item));
  }

  /** The replies that the document names. */
  responses(): [string, Schema][] {
    const { root } = this.index;
    return this.entries(this.part(root, 'components') ?? root, 'responses');
  }

  /** The object under a key, or the one that it refers to. */
  part(holder: Schema, key: string): Schema | undefined {
    return this.resolved(this.index.partOf(holder, key));
  }

  /** The objects in the table under a key, each with its own key. */
  entries(holder: Schema, key: string): [string, Schema][] {
    const table = this.part(holder, key) ?? {};
    return Object.keys(table).flatMap((name) => {
      const item = this.part(table, name);
      return item ? [[name, item] as [string, Schema]] : [];
    });
  }

  private resolved(start: Schema | undefined): Schema | undefined {
    const seen = new Set<Schema>();
    let part = start;
    while (part && typeof part.$ref === 'string') {
      const [target] = seen.has(part) ? [] : this.index.schemas(this.index.target(part));
      if (!target) this.dangling.add(part);
      seen.add(part);
      part = target;
    }
    return part;
  }

  private operationsOf(path: string, item: Schema): Operation[] {
    const shared = this.parametersOf(item);
    const usual = METHODS.map((method) => [method.toUpperCase(), this.part(item, method)] as const);
    return [...usual, ...this.entries(item, 'additionalOperations')].flatMap(([method, own]) => {
      if (!own) return [];
      const all = [...shared, ...this.parametersOf(own)];
      const parameters = new Map(
        all.map((each) => [`${String(each.in)} ${String(each.name)}`, each]),
      );
      return { method, path, own, item, parameters: [...parameters.values()] };
    });
  }

  private parametersOf({ parameters }: Schema): Schema[] {
    const given = this.index.schemas(isArray(parameters) ? parameters : []);
    return given.flatMap((each): Schema[] => {
      const parameter = this.resolved(each);
      if (!parameter) return [];
      if (typeof parameter.name === 'string') return [parameter];
      this.warn(parameter, 'a parameter with no name is left out');
      return [];
    });
  }
}

/** How many operations, named responses and webhooks a document has. A path in another file counts as one. */
export function countParts(root: Schema) {
  const valuesOf = (table: unknown) => (isPlain(table) ? Object.values(table).filter(isPlain) : []);
  const operationsIn = (table: unknown) =>
    valuesOf(table).flatMap((item) => [
      ...Object.keys(item).filter((key) => METHODS.includes(key) || key === '$ref'),
      ...valuesOf(item.additionalOperations),
    ]).length;
  const { responses } = isPlain(root.components) ? root.components : root;
  const isApi = isWholeDocument(root);
  return {
    operations: isApi ? operationsIn(root.paths) : 0,
    responses: isApi ? valuesOf(responses).length : 0,
    webhooks: isApi ? operationsIn(root.webhooks ?? root['x-webhooks']) : 0,
  };
}
