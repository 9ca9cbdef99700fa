import { cached } from '../../support/cache.js';
import { get, isJSONPrimitive, isPlain } from '../../support/objects.js';
import { choicesOf, type Schema, type SchemaIndex } from './schema-index.js';

/** OpenAPI's way to pick among a schema's branches, or among the schemas that extend it. */
export interface Discriminator {
  key: string;
  /** By the tag, as text. */
  cases: Map<string, Schema>;
  /** The schema for any other tag: the `defaultMapping`, or a parent that is a branch beside its subclasses. */
  fallback?: Schema | undefined;
}

const known = new WeakMap<Schema, Discriminator>();

export function discriminatorOf(index: SchemaIndex, schema: Schema): Discriminator | undefined {
  const discriminator = schema.discriminator ?? inheritedByBranches(index, schema);
  // Swagger 2.0 gives just the key.
  const given: Schema = isPlain(discriminator) ? discriminator : { propertyName: discriminator };
  const { propertyName: key, mapping, defaultMapping } = given;
  if (typeof key !== 'string') return undefined;
  const found = cached(known, schema, () => ({
    key,
    cases: casesOf(index, schema, key, mapping),
    fallback: defaultMapping
      ? mappedSchema(index, defaultMapping, schema)
      : parentBranchOf(index, schema),
  }));
  return found.cases.size > 0 ? found : undefined;
}

/** Spring writes a field as a `oneOf` of subclasses, perhaps with their parent, and gives the discriminator only to that. */
function inheritedByBranches(index: SchemaIndex, schema: Schema): unknown {
  const [choice] = choicesOf(schema);
  const branches = index.schemas(choice).filter(({ type }) => type !== 'null');
  const heirs = branches.flatMap((branch) => index.schemas(index.target(branch)));
  if (heirs.length < 2 || heirs.length < branches.length) return undefined;
  const isParent = (each: Schema) => heirs.every((heir) => index.includes(heir, each));
  return index.conjuncts([heirs[0]!]).find((each) => each.discriminator && isParent(each))
    ?.discriminator;
}

/** Lists the schemas that the branches of a choice stand for. */
const branchTargetsOf = (index: SchemaIndex, choice: unknown[] | undefined) =>
  index.schemas(choice).map((branch) => index.schemas(index.target(branch))[0] ?? branch);

/** Finds the branch of a choice that all its other branches extend. */
function parentBranchOf(index: SchemaIndex, schema: Schema): Schema | undefined {
  const branches = branchTargetsOf(index, choicesOf(schema)[0]).filter(
    ({ type }) => type !== 'null',
  );
  const isParent = (each: Schema) => branches.every((other) => index.includes(other, each));
  return branches.length > 1 ? branches.find(isParent) : undefined;
}

/** Resolves a value of `mapping`, which is a schema's name or a reference. */
export function mappedSchema(index: SchemaIndex, name: unknown, from: Schema): Schema | undefined {
  const named = [...index.named].find((each) => index.locations.get(each)!.definedAs === name);
  return index.schemas(named ?? index.resolve(String(name), from))[0];
}

/** A schema's discriminator, unless `schemas` already hold one of its cases. */
export function openDiscriminator(index: SchemaIndex, schema: Schema, schemas: Schema[]) {
  const discriminator = discriminatorOf(index, schema);
  const isDecided = [...(discriminator?.cases.values() ?? [])].some((each) =>
    schemas.includes(each),
  );
  return isDecided ? undefined : discriminator;
}

/** The schema that a value's tag names. */
export function caseFor({ key, cases }: Discriminator, value: unknown): Schema | undefined {
  const tag = isPlain(value) ? get(value, key) : undefined;
  return isJSONPrimitive(tag) ? cases.get(String(tag)) : undefined;
}

/** The cases, each with its tags. */
export function tagsByCase({ cases }: Discriminator): Map<Schema, string[]> {
  const tags = new Map<Schema, string[]>();
  for (const [tag, schema] of cases) cached(tags, schema, () => []).push(tag);
  return tags;
}

function casesOf(index: SchemaIndex, schema: Schema, key: string, mapping: unknown) {
  const [choice] = choicesOf(schema);
  const candidates = choice
    ? branchTargetsOf(index, choice)
    : [...index.named].filter((other) => other !== schema && index.includes(other, schema));

  const cases = new Map<string, Schema>();
  for (const [tag, name] of Object.entries(isPlain(mapping) ? mapping : {})) {
    const target = mappedSchema(index, name, schema);
    const isCase = target && (choice ? candidates.includes(target) : target !== schema);
    if (isCase) cases.set(tag, target);
  }

  const mapped = new Set(cases.values());
  const unmapped = candidates.filter((each) => !mapped.has(each));
  const constants = (each: Schema) => index.constantsAt([each], key)?.map(String) ?? [];
  const parent = parentBranchOf(index, schema);
  const inherited = constants(parent ?? schema).join();
  const claims = unmapped.filter((each) => each !== parent).flatMap(constants);
  for (const candidate of unmapped) {
    const own = constants(candidate);
    const areItsOwn =
      own.length > 0 &&
      own.join() !== inherited &&
      own.every((tag) => claims.indexOf(tag) === claims.lastIndexOf(tag));
    for (const tag of areItsOwn ? own : implicitTags(index, candidate)) {
      if (!cases.has(tag)) cases.set(tag, candidate);
    }
  }
  if (!choice) return cases;
  // A parent lists its subclasses' tags, but does not compete for them.
  const rivals = candidates.filter((each) => each !== parent);
  return reachable(cases, rivals, (each) => index.constantsAt([schema, each], key));
}

/** Without the tags that their own branch refuses, and those that a branch with no tag has too. */
function reachable(
  cases: Map<string, Schema>,
  branches: Schema[],
  constantsOf: (branch: Schema) => unknown[] | undefined,
): Map<string, Schema> {
  const lists = (branch: Schema, tag: string) => constantsOf(branch)?.map(String).includes(tag);
  const possible = [...cases].filter(([tag, branch]) => lists(branch, tag) ?? true);
  const untagged = branches.filter((branch) => !possible.some(([, each]) => each === branch));
  return new Map(possible.filter(([tag]) => !untagged.some((branch) => lists(branch, tag))));
}

function implicitTags(index: SchemaIndex, schema: Schema): string[] {
  const tag =
    schema['x-discriminator-value'] ??
    schema['x-ms-discriminator-value'] ??
    index.locations.get(schema)!.definedAs;
  return isJSONPrimitive(tag) ? [String(tag)] : [];
}
