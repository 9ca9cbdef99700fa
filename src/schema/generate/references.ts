import { NARROWING } from '../json-schema/keywords.js';
import { choicesOf, parsePointer, type Schema } from '../json-schema/schema-index.js';
import { openChoices } from './choices.js';
import { type Constraints, constraintsOf, type Context } from './context.js';
import { titleOf } from './declaration-names.js';
import { Types } from './json-types.js';

/** Does a schema narrow a value by keywords of its own, other than its type and settled choices? */
export function narrows(schema: Schema, { settled }: Constraints): boolean {
  const isSpent = (keyword: string) =>
    settled.includes(schema[keyword] as unknown[]) ||
    (keyword === 'discriminator' && choicesOf(schema).length > 0);
  return Object.keys(schema).some((keyword) => NARROWING.has(keyword) && !isSpent(keyword));
}

export const isOnlyRef = (schema: Schema) => Object.keys(schema).join() === '$ref';

/** A file's name, without its folder and its extension. */
export const stemOf = (url: string) => url.split('/').at(-1)!.split('.')[0]!.replace(/%../g, ' ');

/** Which schemas have names, and where a schema is no more than a reference to one. */
export class References {
  /** What to call each schema that the document lists, or that a `$ref` leads to. */
  readonly names = new Map<Schema, string>();
  /** The schemas that were needed, and whose `$ref` leads nowhere. */
  readonly dangling = new Set<Schema>();

  constructor(private readonly context: Context) {}

  /** Notes the references of schemas that the source needs. One to another machine goes unchecked. */
  need(schemas: Schema[], unchecked: Set<string>): void {
    const { index } = this.context;
    const all = index.conjuncts(schemas);
    const branches = index.conjuncts(index.schemas(...all.flatMap(choicesOf)));
    for (const schema of [...all, ...branches]) {
      if (typeof schema.$ref !== 'string' || index.target(schema) !== undefined) continue;
      if (index.isRemote(schema)) unchecked.add(`the $ref ${schema.$ref}`);
      else this.dangling.add(schema);
    }
  }

  /** Those of the conjuncts of `schemas` that have a name, the most general first. */
  namedAmong(schemas: Schema[]): Schema[] {
    const { index } = this.context;
    const all = index.conjuncts(schemas);
    for (const target of index.schemas(all.map((schema) => index.target(schema)))) {
      if (!this.names.has(target) && !isOnlyRef(target))
        this.names.set(target, this.nameOf(target));
    }
    return all.filter((schema) => this.names.has(schema));
  }

  /** The named schema that has just these constraints, null aside. `self` is being defined. */
  find(constraints: Constraints, self?: Schema): Schema | undefined {
    const { context } = this;
    const { index, types } = context;
    const narrowing = index
      .conjuncts(constraints.schemas)
      .filter((schema) => narrows(schema, constraints));
    const wanted = types.of(constraints.schemas) | Types.null;
    return this.namedAmong(constraints.schemas).findLast((candidate) => {
      const own = index.conjuncts([candidate]);
      return (
        !(self && own.includes(self)) &&
        narrowing.every((schema) => own.includes(schema)) &&
        (types.of([candidate]) | Types.null) === wanted &&
        // A choice does not stand for one of its own branches.
        !openChoices(context, constraintsOf([candidate])).some((c) =>
          constraints.settled.includes(c.branches),
        )
      );
    });
  }

  private nameOf(schema: Schema): string {
    const { definedAs, pointer, file } = this.context.index.locations.get(schema)!;
    const keys = parsePointer(pointer.slice(pointer.indexOf('#'))).filter(
      (key) => !/^(\d+|items|schema|content|application.*|(all|any|one)Of)$/.test(key),
    );
    return definedAs ?? (titleOf(schema.title) || (keys.at(-1) ?? stemOf(file)));
  }
}
