import { quote } from '../../../support/excerpt.js';
import { type Dict, get, isArray, isObject, isPlain } from '../../../support/objects.js';
import { mappedSchema } from '../../json-schema/discriminators.js';
import { isWholeDocument } from '../../json-schema/openapi.js';
import type { Schema } from '../../json-schema/schema-index.js';
import type { ApiDocument, Operation } from './document.js';
import { type Holding, type ObjectKind, OPENAPI_FIELDS } from './openapi-fields.js';

/** The maps whose keys may be extensions. */
const EXTENSIBLE_MAPS = ['paths', 'responses'];

/** True for a value that says nothing, so that it does not matter whether it is read. */
const isEmptyValue = (value: unknown) =>
  value == null || (isObject(value) && Object.keys(value).length === 0);

const isDefaultDialect = (field: string, value: unknown) =>
  field === 'jsonSchemaDialect' && /\/oas\/3\.\d\/dialect\/|\/2020-12\/schema/.test(String(value));

/** Walks a document by the table of OpenAPI's fields, and warns of each field that the generator does not read. */
class Audit {
  private readonly seen = new Set<Schema>();
  private readonly pending: [Schema, ObjectKind][] = [];

  /** `operations` are those that get endpoints. With none, no path is looked at. */
  constructor(
    private readonly document: ApiDocument,
    private readonly operations: Set<Schema> | 'all',
  ) {}

  /** Audits an object, and all that it holds or refers to. */
  run(start: Schema, kind: ObjectKind): void {
    // A queue, since a chain of references may be longer than the stack.
    this.enqueue(start, kind);
    for (const next of this.pending) this.auditObject(...next);
    this.pending.length = 0;
  }

  private enqueue(part: Schema, kind: ObjectKind): void {
    const { operations } = this;
    const isSkipped = kind === 'operation' && operations !== 'all' && !operations.has(part);
    if (!isSkipped && !this.seen.has(part)) this.pending.push([part, kind]);
    this.seen.add(part);
  }

  private auditObject(part: Schema, expected: ObjectKind): void {
    const { document } = this;
    const [target] = document.index.schemas(document.index.target(part));
    if (target) this.enqueue(target, expected);
    const kind = this.kindOf(part, expected);
    for (const [field, value] of Object.entries(part))
      if (!isEmptyValue(value)) this.auditField(part, kind, field);
    if (kind === 'schema' && part.required === true)
      document.warn(part, '"required: true" is ignored, since a schema lists its required keys');
    if (kind === 'discriminator') this.auditMapping(part);
  }

  /** Warns of a discriminator's tag that names no schema. */
  private auditMapping(discriminator: Schema): void {
    const { mapping, defaultMapping } = discriminator;
    const names = [...Object.values(isPlain(mapping) ? mapping : {}), defaultMapping];
    if (names.some((name) => name && !mappedSchema(this.document.index, name, discriminator)))
      this.document.warn(discriminator, 'a mapping is ignored, since it names no schema');
  }

  /** Returns what an object really is, which may be a reference or a schema in the place of another kind. */
  private kindOf(part: Schema, expected: ObjectKind): ObjectKind {
    if (expected !== 'schema' && typeof part.$ref === 'string') return 'reference';
    const holdsBody = expected === 'response' || expected === 'requestBody';
    return holdsBody && this.document.isSchema(part) ? 'schema' : expected;
  }

  private auditField(part: Schema, kind: ObjectKind, field: string): void {
    const { holding = {}, used = [], inert = [], unsupported = [] } = OPENAPI_FIELDS[kind];
    if (Object.hasOwn(holding, field)) return this.auditHolding(part, field, holding[field]!);
    if (unsupported.includes(field)) {
      if (!isDefaultDialect(field, part[field]))
        this.document.warn(part, `${quote(field)} is not supported`);
    } else if (!used.includes(field) && !inert.includes(field) && !field.startsWith('x-')) {
      const what = kind === 'reference' ? 'beside a $ref' : `no field of ${nounFor(kind)}`;
      this.document.warn(part, `${quote(field)} is ignored, since it is ${what}`);
    }
  }

  /** Queues the objects that a field holds, and warns if it holds anything else. */
  private auditHolding(part: Schema, field: string, [shape, kind]: Holding): void {
    const { operations } = this;
    if (kind === 'pathItem' && operations !== 'all' && operations.size === 0) return;
    // Swagger's discriminator is a key's name, and an old schema's `items` may be a list.
    if (kind === 'discriminator' && typeof part[field] === 'string') return;
    const items = this.itemsIn(
      part,
      field,
      field === 'items' && isArray(part.items) ? 'list' : shape,
    );
    const isOdd = (item: unknown) =>
      !isPlain(item) && item != null && !(kind === 'schema' && typeof item === 'boolean');
    if (!items || items.some(isOdd))
      this.document.warn(part, `${quote(field)} is malformed, so some of it is ignored`);
    for (const item of this.document.index.schemas(items)) this.enqueue(item, kind);
  }

  /** Lists the values that a field holds. Undefined if it is not of this shape. */
  private itemsIn(part: Schema, field: string, shape: Holding[0]): unknown[] | undefined {
    const { index } = this.document;
    const value = part[field];
    if (shape === 'one') return [value];
    if (shape === 'list') return isArray(value) ? value : undefined;
    if (!isPlain(value)) return undefined;
    // A whole map may be in another file. Only in a schema can `$ref` be the name of an entry.
    const isSchemaMap = /properties$/i.test(field);
    const table: Dict = isSchemaMap ? value : (this.document.part(part, field) ?? {});
    const isEntry = (key: string) => !(EXTENSIBLE_MAPS.includes(field) && key.startsWith('x-'));
    return Object.keys(table)
      .filter(isEntry)
      .map((key) => (isSchemaMap ? undefined : index.partOf(table, key)) ?? get(table, key));
  }
}

/** Names a kind of object in a message: "a path item". */
function nounFor(kind: ObjectKind): string {
  const noun = kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return kind === 'components' ? noun : `${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`;
}

/** Warns of each field that is not read, in the parts of an OpenAPI document that source is written for. */
export function auditDocument(
  document: ApiDocument,
  { schemas, operations }: { schemas: Schema[]; operations: Operation[] | 'all' },
): void {
  const { root } = document.index;
  // JSON Schema allows any other keyword as an annotation.
  if (!isWholeDocument(root)) return;
  const isAll = operations === 'all';
  const audit = new Audit(document, isAll ? 'all' : new Set(operations.map(({ own }) => own)));
  audit.run(root, 'document');
  for (const schema of schemas) audit.run(schema, 'schema');
  for (const [, response] of isAll ? document.responses() : []) audit.run(response, 'response');
}
