import { isJSONPrimitive } from '../../support/objects.js';
import { type Discriminator, discriminatorOf, tagsByCase } from '../json-schema/discriminators.js';
import { SHAPING } from '../json-schema/keywords.js';
import { choicesOf, requiredOf, type Schema } from '../json-schema/schema-index.js';
import { suffixFor } from '../names.js';
import type { ClassNode, TaggedNode } from '../source/nodes.js';
import { inTrialOrder, mayOverlap } from './branches.js';
import type { Constraints, Context, Site } from './context.js';
import { Types } from './json-types.js';
import { membersIn, NULL, takesNull, unionOfNodes } from './unions.js';

/** A `oneOf` or an `anyOf`, and the schema that has it. */
interface Choice {
  holder: Schema;
  branches: unknown[];
}

/** Choices side by side multiply. Past this many ways, a further choice is left unchecked. */
const MAX_PRODUCT = 256;

const keywordOf = ({ holder, branches }: Choice) => (branches === holder.oneOf ? 'oneOf' : 'anyOf');

/** The choices at which no branch has been taken. A schema that extends a choice is its branch. */
export function openChoices({ index }: Context, { schemas, settled }: Constraints): Choice[] {
  const all = index.conjuncts(schemas);
  const isTaken = (branch: Schema) => all.includes(index.target(branch) as Schema);
  return all
    .flatMap((holder) => choicesOf(holder).map((branches) => ({ holder, branches })))
    .filter(
      ({ branches }) => !settled.includes(branches) && !index.schemas(branches).some(isTaken),
    );
}

/** Do the branches differ in more than their rules? */
function givesShapes({ index, types }: Context, { branches }: Choice): boolean {
  const schemas = index.schemas(branches);
  return (
    new Set(schemas.map((branch) => types.of([branch]))).size > 1 ||
    index.conjuncts(schemas).some((each) => SHAPING.some((keyword) => keyword in each))
  );
}

/** The next choice that makes a union, if there is any. */
export function nextChoice(context: Context, constraints: Constraints): Choice | undefined {
  const ways = constraints.settled.reduce((product, { length }) => product * length, 1);
  return openChoices(context, constraints).find(
    (choice) =>
      (ways === 1 || ways * choice.branches.length <= MAX_PRODUCT) && givesShapes(context, choice),
  );
}

/** Notes the choices that make no union. */
export function leaveChoices(
  context: Context,
  constraints: Constraints,
  unchecked: Set<string>,
): void {
  for (const choice of openChoices(context, constraints)) unchecked.add(keywordOf(choice));
}

/** A class that is made for a branch is named after what the branch refers to, or its constant. */
function siteOf({ index }: Context, branch: Schema, site: Site): Site {
  const [target] = index.schemas(index.target(branch));
  const constants = index
    .conjuncts([branch])
    .flatMap(requiredOf)
    .map((key) => index.constantsAt([branch], key));
  const [tag] = constants.find((values) => values?.length === 1) ?? [];
  const name = (target && index.locations.get(target)!.definedAs) ?? tag;
  const word = isJSONPrimitive(name) ? suffixFor(String(name)) : '';
  return { ...site, word: site.word + word || 'Variant' };
}

export function choiceType(context: Context, constraints: Constraints, choice: Choice, site: Site) {
  const { index } = context;
  const settled = [...constraints.settled, choice.branches];
  const taking = (branch: Schema): Constraints => ({
    schemas: [...constraints.schemas, branch],
    settled,
  });
  const discriminator = discriminatorOf(index, choice.holder);
  if (discriminator && namesEveryBranch(context, discriminator, choice, taking)) {
    return taggedBy(context, discriminator, taking, site);
  }
  if (choice.holder.discriminator ?? discriminator) site.unchecked.add('discriminator');

  const types = choice.branches.flatMap((each) => {
    const [branch] = index.schemas(each);
    if (branch) return context.typeOf(taking(branch), siteOf(context, branch, site)) ?? [];
    return each === false ? [] : (context.typeOf({ ...constraints, settled }, site) ?? []);
  });
  const members = inTrialOrder(context, types.flatMap(membersIn));
  if (keywordOf(choice) === 'oneOf' && mayOverlap(context, choice.branches, members)) {
    site.unchecked.add('that just one branch of oneOf fits');
  }
  if (keywordOf(choice) === 'anyOf') context.overlapping.push(members);
  return unionOfNodes(types.some(takesNull) ? [...members, NULL] : members);
}

function namesEveryBranch(
  context: Context,
  { cases, fallback }: Discriminator,
  { branches }: Choice,
  taking: (branch: Schema) => Constraints,
): boolean {
  const { index, types } = context;
  const named = new Set<unknown>([...cases.values(), ...(fallback ? [fallback] : [])]);
  const isCase = (branch: Schema) =>
    (named.has(branch) || named.has(index.target(branch))) && !nextChoice(context, taking(branch));
  return index.schemas(branches).every((each) => isCase(each) || types.of([each]) === Types.null);
}

/** The union that a discriminator describes. `taking` gives a case's constraints. */
export function taggedBy(
  context: Context,
  discriminator: Discriminator,
  taking: (each: Schema) => Constraints,
  site: Site,
): TaggedNode {
  const cases = [...tagsByCase(discriminator)].flatMap(([schema, tags]) => {
    const word = site.word + suffixFor(tags[0]!);
    const constraints = withTags(context, taking(schema), discriminator.key, tags);
    const target = context.classOf(constraints, { ...site, word });
    return tags.map((tag): [string, ClassNode] => [tag, target]);
  });
  const fallback = discriminator.fallback && context.classOf(taking(discriminator.fallback), site);
  return { kind: 'tagged', key: discriminator.key, cases, fallback };
}

/** A class that is made for a case has only that case's tags, so that it is no other's and its tag narrows. */
function withTags(
  context: Context,
  constraints: Constraints,
  key: string,
  tags: string[],
): Constraints {
  const { index, types } = context;
  const { schemas } = constraints;
  const own = index.ofProperty(schemas, key);
  const isText = own.length > 0 && !!(types.of(own) & Types.string);
  const isNarrow = index.constantsAt(schemas, key)?.length === tags.length;
  if (!isText || isNarrow || context.isNamed(constraints)) return constraints;
  const narrowing = index.adopt({ properties: { [key]: { enum: tags } }, required: [key] });
  return { ...constraints, schemas: [...schemas, narrowing] };
}
