import { refuse } from '../../support/errors.js';
import { type Dict, get, isArray, mapValues, put } from '../../support/objects.js';
import { withSupportedKeywords } from './model-keywords.js';

// Language models take a subset of JSON Schema. Their SDKs close every object, so a key that is
// described beside an `allOf` could never be sent. OpenAI's also wants every key sent, if only as null.

interface Schema extends Dict {
  $ref?: string;
  properties?: Record<string, Schema>;
  required?: string[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
}

/** One of embody's own schemas, rewritten into that subset. */
export function forStructuredOutput({ $defs, definitions, ...root }: Dict): Dict {
  const section = $defs ? '$defs' : 'definitions';
  const rewriter = new Rewriter(root, section, ($defs ?? definitions ?? {}) as Dict);
  const schema = rewriter.rewrite(root, '$');
  refuse('The schema', rewriter.problems, 'written for structured output');
  const defined = rewriter.definitions;
  return Object.keys(defined).length > 0 ? { ...schema, [section]: defined } : schema;
}

class Rewriter {
  readonly problems: string[] = [];
  readonly definitions: Dict = {};
  /** The name of each definition, by the text of the schema that it was made from. */
  private readonly names = new Map<string, string>();

  constructor(
    private readonly root: Schema,
    private readonly section: string,
    private readonly given: Dict,
  ) {}

  rewrite(schema: Schema, path: string): Schema {
    const { $ref, allOf, ...own } = schema;
    if ($ref) {
      const reference = $ref === '#' ? { $ref } : this.define({ $ref }, path);
      return withSupportedKeywords({ ...reference, ...own });
    }
    if (!allOf) return this.plain(own, path);
    if (own.properties)
      return schema === this.root ? this.merged(schema, path) : this.define(schema, path);
    // This is a reference with notes or rules beside it, or a value with several rules of one kind.
    const reference = allOf.find((part) => part.$ref);
    const { description } = own;
    return this.rewrite(
      reference ? { ...reference, ...(!!description && { description }) } : own,
      path,
    );
  }

  /** A reference to the merged schema, which may well hold itself. */
  private define(schema: Schema, path: string): Schema {
    const source = JSON.stringify(schema);
    if (!this.names.has(source)) {
      const name = this.freeName(/"\$ref":"#\/[^/]+\/([^"]+)"[^$]*$/.exec(source)?.[1] ?? 'Member');
      this.names.set(source, name);
      put(this.definitions, name, {});
      put(this.definitions, name, this.merged(schema, path));
    }
    return { $ref: `#/${this.section}/${this.names.get(source)}` };
  }

  private freeName(stem: string): string {
    let name = stem;
    for (let count = 2; get(this.definitions, name); count++) name = stem + count;
    return name;
  }

  private merged(schema: Schema, path: string): Schema {
    const [only, ...others] = this.alternativesOf(schema).map((each) => this.plain(each, path));
    return others.length > 0 ? { anyOf: [only!, ...others] } : only!;
  }

  /** The schemas, none with an `allOf` or a choice of objects, that together allow what this one does. */
  private alternativesOf({ $ref, allOf = [], oneOf, ...own }: Schema): Schema[] {
    if ($ref)
      return this.alternativesOf(
        $ref === '#' ? this.root : (get(this.given, $ref.split('/').at(-1)!) as Schema),
      );
    const choices = allOf.map((part) =>
      part.anyOf
        ? part.anyOf.flatMap((each) => this.alternativesOf(each))
        : this.alternativesOf(part),
    );
    if (oneOf) choices.push(oneOf.flatMap((part) => this.alternativesOf(part)));
    return choices.reduce(
      (all, choice) => all.flatMap((a) => choice.map((b) => this.both(a, b))),
      [own],
    );
  }

  /** An object with the keys of both. Where both have a key, the first has its tag. */
  private both(a: Schema, b: Schema): Schema {
    if (b.not)
      this.problems.push(
        'an optional flattened field has no key that could be null. Make it required',
      );
    const properties = { ...a.properties };
    for (const [key, schema] of Object.entries(b.properties ?? {})) {
      const first = get(properties, key) as Schema | undefined;
      const isHolder = first?.properties && Object.keys(schema).length > 0;
      if (isHolder) put(properties, key, { ...first, allOf: [schema] });
      else if (!first || Object.keys(first).length === 0) put(properties, key, schema);
    }
    const required = [...new Set([...(a.required ?? []), ...(b.required ?? [])])];
    return { ...b, ...a, properties, required };
  }

  /** Rewrites a schema that has no reference and no `allOf`. */
  private plain(schema: Schema, path: string): Schema {
    return withSupportedKeywords(this.withPartsRewritten(schema, path));
  }

  private withPartsRewritten({ oneOf, anyOf = oneOf, ...schema }: Schema, path: string): Schema {
    if (anyOf) return { ...schema, anyOf: anyOf.map((each) => this.rewrite(each, path)) };
    if (schema.type === 'object') return this.object(schema, path);
    if (schema.type === 'array') {
      const items = schema.prefixItems ?? schema.items;
      // The subset has no tuples.
      const element = isArray(items) ? { anyOf: items as Schema[] } : (items as Schema);
      return { ...schema, items: this.rewrite(element, `${path}[]`) };
    }
    if (!['type', 'enum', 'const'].some((keyword) => keyword in schema))
      this.problems.push(`${path} may be any value. Give it a type`);
    return schema;
  }

  private object({ properties = {}, required = [], ...schema }: Schema, path: string): Schema {
    if (schema.additionalProperties)
      this.problems.push(`${path} may have any keys. Use a list of objects that each hold a key`);
    const rewritten = mapValues(properties, (given, key) => {
      const property = this.rewrite(given as Schema, `${path}.${key}`);
      return required.includes(key) ? property : addNullMember(property);
    });
    return {
      ...schema,
      properties: rewritten as Schema['properties'],
      required: Object.keys(properties),
      additionalProperties: false,
    };
  }
}

function addNullMember({ description, ...schema }: Schema): Schema {
  const members = schema.anyOf ?? [schema];
  const anyOf = members.some(({ type }) => type === 'null')
    ? members
    : [...members, { type: 'null' }];
  return { anyOf, ...(!!description && { description }) };
}
