import { get, type Dict } from '../../support/objects.js';
import { NUMBER_KEY } from '../../types/keys.js';
import { DIGITS } from '../../types/numbers.js';
import type { Commented, Literal } from '../source/nodes.js';
import { printLiteral } from '../source/text.js';
import {
  intersection,
  NEVER,
  type Node,
  NULL,
  type ObjectNode,
  type Property,
  source,
  unionNode,
  UNKNOWN,
} from './nodes.js';

/** The keywords of a description that bear on a TypeScript type. The last four are not JSON Schema's. */
export interface Schema extends Dict {
  type?: string;
  const?: unknown;
  enum?: unknown[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
  not?: Schema;
  items?: Schema;
  prefixItems?: Schema[];
  minItems?: number;
  maxItems?: number;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  propertyNames?: Schema;
  pattern?: string;
  description?: string;
  default?: Literal;
  deprecated?: boolean;
  /** Its type, whatever the other keywords say. */
  node?: Node;
  /** What the program may give in place of its JSON. */
  finished?: Node[];
  /** A Set or a Map of its elements will do too. */
  isCollection?: boolean;
  field?: Property['field'];
}

const STRING = source('string');

const PRIMITIVES: Record<string, Node> = {
  string: STRING,
  number: source('number'),
  integer: source('number'),
  boolean: source('boolean'),
  null: NULL,
};

/** The compiler multiplies out the unions in an intersection, so only this many rules on keys are kept. */
const MAX_ALTERNATIVES = 64;

export function commentsOf({ description, default: fallback, deprecated }: Schema): Commented {
  const tags: Commented['tags'] = [];
  if (fallback !== undefined) tags.push(['default', printLiteral(fallback)]);
  if (deprecated) tags.push(['deprecated', '']);
  return { comment: description ? [description] : [], tags };
}

/** The type for a description. Without `keyRules`, it does not say which keys must come together. */
export function typeFrom(schema: Schema, keyRules: boolean): Node {
  return new Translation(keyRules).type(schema);
}

/** True for a schema that only says which keys an object has. */
const isKeyRule = ({ required, anyOf = [], allOf = [], not, ...others }: Schema): boolean =>
  Object.keys(others).length === 0 &&
  [...anyOf, ...allOf, ...(not ? [not] : [])].every(isKeyRule) &&
  !!(required ?? not ?? anyOf[0] ?? allOf[0]);

const countAlternatives = ({ anyOf, allOf = [] }: Schema): number =>
  anyOf
    ? anyOf.reduce((sum, each) => sum + countAlternatives(each), 0)
    : allOf.reduce((product, each) => product * countAlternatives(each), 1);

/** The first of these rules, as many as the compiler can bear. */
function affordable(rules: Schema[]): Schema[] {
  const fits = (_: Schema, index: number) =>
    countAlternatives({ allOf: rules.slice(0, index + 1) }) <= MAX_ALTERNATIVES;
  return rules.filter(fits);
}

const objectWith = (properties: Property[]): Node => ({ kind: 'object', properties });

/**
 * The type for a key that another part of an intersection also has: its own if that is only a name,
 * and otherwise unknown. In an intersection of two list types, the compiler misses a stray key.
 */
function repeatable(type: Node): Node {
  const members = type.kind === 'union' ? type.members : [type];
  const isName = ({ kind }: Node) => kind === 'source' || kind === 'reference' || kind === 'value';
  return members.every(isName) ? type : UNKNOWN;
}

/** A rule on an object's keys. `own` has that object's properties. */
function keyRule({ required, anyOf, allOf = [], not }: Schema, own: Property[]): Node {
  if (anyOf) return unionNode(...anyOf.map((each) => keyRule(each, own)));
  if (not) {
    const keys = not.anyOf?.flatMap((each) => each.required!) ?? [];
    return objectWith(keys.map((key) => ({ key, type: NEVER, isRequired: false })));
  }
  const keys = [required, ...allOf.map((each) => each.required)].flatMap((each) => each ?? []);
  const typeOf = (key: string) => repeatable(own.find((each) => each.key === key)!.type);
  const present = keys.map((key) => ({ key, type: typeOf(key), isRequired: true }));
  const others = allOf.filter((each) => !each.required).map((each) => keyRule(each, own));
  return intersection(keys.length > 0 ? objectWith(present) : UNKNOWN, ...others);
}

const keySchemasIn = (keys: Schema): Schema[] => keys.anyOf?.flatMap(keySchemasIn) ?? [keys];

const isNumeric = ({ pattern }: Schema) =>
  pattern === DIGITS.source || pattern === NUMBER_KEY.source;

class Translation {
  constructor(private readonly keyRules: boolean) {}

  type(schema: Schema): Node {
    return unionNode(schema.node ?? this.json(schema), ...(schema.finished ?? []));
  }

  private json(schema: Schema): Node {
    const values = 'const' in schema ? [schema.const] : schema.enum;
    if (values) return unionNode(...values.map((value) => source(printLiteral(value as Literal))));
    const choices = schema.anyOf ?? schema.oneOf;
    if (choices) return unionNode(...choices.map((each) => this.type(each)));
    if (schema.type === 'object') return this.object(schema);
    if (schema.type === 'array') return this.list(schema);
    if (schema.not && isKeyRule(schema)) return keyRule(schema, []);
    return get(PRIMITIVES, schema.type ?? '') ? PRIMITIVES[schema.type!]! : UNKNOWN;
  }

  private list({ prefixItems, items = {}, minItems = 0, maxItems, isCollection }: Schema): Node {
    if (prefixItems ?? maxItems === 0) {
      const members = prefixItems?.map((each) => this.type(each)) ?? [];
      const isOpen = maxItems === undefined && items.type !== 'null';
      return { kind: 'tuple', members, required: minItems, isOpen };
    }
    const of = this.type(items);
    return unionNode({ kind: 'array', of }, isCollection ? { kind: 'set', of } : NEVER);
  }

  private object(schema: Schema): Node {
    const { properties = {}, required = [], allOf = [], propertyNames, isCollection } = schema;
    const own = Object.entries(properties).map(([key, each]) => ({
      ...commentsOf(each),
      key,
      type: this.type(each),
      isRequired: required.includes(key),
      field: each.field,
    }));
    // An object of which no key is known may have any.
    const others = schema.additionalProperties ?? !schema.properties;
    const of = typeof others === 'object' ? this.type(others) : UNKNOWN;
    const object = others ? withOtherKeys(own, of, propertyNames) : objectWith(own);

    const rules = this.keyRules ? affordable(allOf.filter(isKeyRule)) : [];
    const parts = allOf.filter((each) => !isKeyRule(each)).map((each) => this.type(each));
    return unionNode(
      intersection(object, ...parts, ...rules.map((rule) => keyRule(rule, own))),
      isCollection ? { kind: 'map', key: propertyNames ? UNKNOWN : STRING, of } : NEVER,
    );
  }
}

/** An object that also has values of `type`, under any key that fits `keys`. */
function withOtherKeys(own: Property[], type: Node, keys: Schema = {}): ObjectNode {
  const schemas = keySchemasIn(keys);
  const listed = new Set(schemas.flatMap((each) => (each.enum ?? []) as string[]));
  for (const { key } of own) listed.delete(key);
  const properties = [...own, ...[...listed].map((key) => ({ key, type, isRequired: false }))];
  const open = schemas.filter((each) => !each.enum);
  if (open.length === 0) return { kind: 'object', properties };
  return {
    kind: 'object',
    properties,
    index: { key: open.every(isNumeric) ? 'number' : 'string', type },
  };
}
