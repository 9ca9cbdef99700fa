import { type Dict, get, isArray, isPlain, mapValues, put } from '../../support/objects.js';
import { discriminatorOf, tagsByCase } from './discriminators.js';
import { UNROUNDED } from './exact-keywords.js';
import { schemaAllowsNull, withNumericBounds } from './openapi.js';
import { EXAMPLES, ROOT_URI, type Schema, SchemaIndex } from './schema-index.js';

/** Keywords that name a schema or hold others, and so stay where they are. */
const FIXED = /^(\$(id|anchor|dynamicAnchor|recursiveAnchor|defs)|definitions|components)$/;

/** Keywords that may refuse a null although `type` allows it. */
const REFUSE_NULL = ['$ref', 'allOf', 'anyOf', 'oneOf', 'not', 'if', 'enum', 'const'];

/** Ajv would heed an `$id` in an example, and refuses Swagger's `file` and a lone `nullable`. */
const isLeftOut = (keyword: string, value: unknown) =>
  EXAMPLES.test(keyword) || keyword === 'nullable' || (keyword === 'type' && value === 'file');

/** Takes a schema's rules out of it, and gives them as a schema of their own. */
function takeRules(schema: Schema): Schema {
  const rules = Object.entries(schema).filter(([keyword]) => !FIXED.test(keyword));
  for (const [keyword] of rules) delete schema[keyword];
  return Object.fromEntries(rules);
}

function allowNull(schema: Schema): void {
  const isSimple = schema.type !== undefined && !REFUSE_NULL.some((keyword) => keyword in schema);
  if (isSimple) schema.nullable = true;
  else Object.assign(schema, { else: takeRules(schema), if: { type: 'null' } });
}

/** Ajv passes over a property named `__proto__`, and throws on half of a surrogate pair. */
const isLostOnAjv = (key: string) => key === '__proto__' || /\p{Surrogate}/u.test(key);

const patternFor = (key: string) =>
  `^${[...key].map((char) => `\\u{${char.codePointAt(0)!.toString(16)}}`).join('')}$`;

/** Ajv does heed a pattern for such a key. */
function moveOddKeysToPatterns(schema: Schema): void {
  const { properties } = schema;
  if (!isPlain(properties)) return;
  for (const key of Object.keys(properties).filter(isLostOnAjv)) {
    const others = schema.patternProperties as Dict;
    schema.patternProperties = { ...others, [patternFor(key)]: get(properties, key) };
    delete properties[key];
  }
}

/** A tag such as "1" stands for the number too. */
const spellingsOf = (tag: string): unknown[] =>
  /^(-?[1-9]\d{0,14}|0|true|false)$/.test(tag) ? [tag, JSON.parse(tag)] : [tag];

const hasTag = (key: string, tags: string[]): Schema => ({
  type: 'object',
  required: [key],
  properties: { [key]: { enum: tags.flatMap(spellingsOf) } },
});

/** Stands for the text of a `$ref` while its target may still move. */
class Link {
  constructor(
    readonly target: Schema,
    /** The text as it was, which holds if the target is still at `pointer`. */
    readonly written?: { text: unknown; pointer: string },
  ) {}
}

/** A schema as Ajv must see it: with what OpenAPI means said in JSON Schema, and with no examples. */
export class AjvCopy {
  readonly root: Schema;
  private readonly copies = new Map<Schema, Schema>();
  private places: SchemaIndex['locations'] = new Map();

  /** Until `restructure`, every subschema is in its own place, so that errors can name it. */
  constructor(private readonly index: SchemaIndex) {
    // Following a reference may find a schema where the index took there to be data.
    for (const schema of index.locations.keys()) index.target(schema);
    this.root = this.copy(index.root) as Schema;
    // Ajv knows each dialect by one exact spelling, and would answer $async with a promise.
    delete this.root.$schema;
    delete this.root.$async;
  }

  /** Says `discriminator` and `nullable` with `if`. That moves subschemas, so references follow. */
  restructure(): void {
    const { index, copies } = this;
    for (const [schema, copy] of copies) {
      const [target] = index.schemas(index.target(schema));
      if (!target || !copies.has(target)) continue;
      const { pointer } = index.locations.get(target)!;
      copy.$ref = new Link(copies.get(target)!, { text: schema.$ref, pointer });
    }
    for (const copy of copies.values()) moveOddKeysToPatterns(copy);
    const bodies = new Map<Schema, Schema>();
    for (const schema of copies.keys()) this.redirectHeirs(schema, bodies);
    for (const [schema, copy] of copies) {
      if (bodies.has(schema)) this.dispatch(schema, bodies.get(schema)!);
      if (schemaAllowsNull(schema)) allowNull(copy);
    }
    this.places = new SchemaIndex(this.root).locations;
    for (const schema of this.places.keys()) {
      if (schema.$ref instanceof Link) schema.$ref = this.textOf(schema.$ref);
    }
  }

  /** What Ajv knows a schema of the original by. */
  uriOf(schema: Schema): string {
    return schema === this.index.root ? ROOT_URI : this.uriOfCopy(this.copies.get(schema)!);
  }

  private uriOfCopy(copy: Schema): string {
    const { $id } = this.root;
    const base = (typeof $id === 'string' && $id.split('#')[0]) || ROOT_URI;
    return base + this.places.get(copy)!.pointer;
  }

  private textOf({ target, written }: Link): unknown {
    const isInPlace = written?.pointer === this.places.get(target)!.pointer;
    return isInPlace ? written.text : this.uriOfCopy(target);
  }

  private copy(value: unknown): unknown {
    if (isArray(value)) return value.map((item) => this.copy(item));
    if (!isPlain(value)) return value;
    if (!this.index.locations.has(value)) return mapValues(value, (item) => this.copy(item));
    const copy: Schema = {};
    for (const [keyword, inner] of Object.entries(withNumericBounds(value))) {
      if (isLeftOut(keyword, inner)) continue;
      const isRounded = typeof inner === 'bigint' && keyword !== 'const';
      if (isRounded) copy[UNROUNDED] = { ...(copy[UNROUNDED] as Dict), [keyword]: inner };
      put(copy, keyword, isRounded ? Number(inner) : this.copy(inner));
    }
    this.copies.set(value, copy);
    return copy;
  }

  /** A case that extends its parent must not be sent back to itself, so it gets the parent's body. */
  private redirectHeirs(parent: Schema, bodies: Map<Schema, Schema>): void {
    const { index } = this;
    const discriminator = discriminatorOf(index, parent);
    if (!discriminator) return;
    const body = {};
    bodies.set(parent, body);
    for (const schema of index.conjuncts([...discriminator.cases.values()])) {
      if (index.target(schema) === parent) this.copies.get(schema)!.$ref = new Link(body);
    }
  }

  /** A known tag picks the schema to fit. Any other value is judged as if there were no tags. */
  private dispatch(parent: Schema, body: Schema): void {
    const discriminator = discriminatorOf(this.index, parent)!;
    const { key, cases } = discriminator;
    const copy = this.copies.get(parent)!;
    const { oneOf, anyOf, ...rules } = takeRules(copy);
    Object.assign(body, rules);
    const byTag = [...tagsByCase(discriminator)].map(([schema, tags]) => {
      const own = this.copies.get(schema)!;
      const parts = this.index.includes(schema, parent) ? [own] : [body, own];
      return {
        if: hasTag(key, tags),
        then: { allOf: parts.map((to) => ({ $ref: new Link(to) })) },
      };
    });
    copy.if = hasTag(key, [...cases.keys()]);
    copy.then = { allOf: byTag };
    copy.else = { allOf: [body], oneOf, anyOf };
  }
}
