import { openDiscriminator } from '../json-schema/discriminators.js';
import { NEVER_CHECKED, RULES } from '../json-schema/keywords.js';
import { choicesOf, commonMembers, type Schema } from '../json-schema/schema-index.js';
import { scalarType, type TaggedNode, type TypeNode, UNKNOWN } from '../source/nodes.js';
import { SCALARS } from '../source/scalars.js';
import { choiceType, leaveChoices, nextChoice, taggedBy } from './choices.js';
import { type Constraints, type Context, leaveUnchecked, type Site } from './context.js';
import { hasUnknownType, Types } from './json-types.js';
import { isQuotableNumber } from './quoted-numbers.js';
import { unionOfNodes } from './unions.js';
import { arrayType, enumType, needsClass, numberType, recordType, stringType } from './values.js';

/** The schemas that extend `parent`, by its discriminator, with `fallback` for any other tag. */
export function heirsType(
  context: Context,
  constraints: Constraints,
  parent: Schema,
  site: Site,
): TaggedNode | undefined {
  const { index } = context;
  const discriminator = openDiscriminator(index, parent, index.conjuncts(constraints.schemas));
  if (!discriminator || choicesOf(parent).length > 0) return undefined;
  const taking = (heir: Schema) => ({ ...constraints, schemas: [...constraints.schemas, heir] });
  const tagged = taggedBy(context, discriminator, taking, site);
  return { ...tagged, fallback: tagged.fallback ?? context.classOf(constraints, site) };
}

/** The type for schemas that are no mere reference. It may leave out null. */
export function buildType(
  context: Context,
  constraints: Constraints,
  site: Site,
): TypeNode | undefined {
  const choice = nextChoice(context, constraints);
  if (choice) return choiceType(context, constraints, choice, site);

  const all = context.index.conjuncts(constraints.schemas);
  const types = context.types.of(constraints.schemas);
  // Such a branch lists values that the schema around it does not allow.
  if (constraints.settled.length > 0 && commonMembers(all)?.length === 0) return undefined;
  if (all.some(hasUnknownType) && !context.fileType(all)) site.unchecked.add('type');
  const isClass = types !== Types.any && !!(types & Types.object) && needsClass(all);
  // A class has a comment of its own.
  if (!isClass || types & ~(Types.object | Types.null)) {
    leaveUnchecked(all, NEVER_CHECKED, site.unchecked);
    leaveChoices(context, constraints, site.unchecked);
  }
  const file = context.fileType(all);
  if (file) return file;
  if (types === Types.any) {
    leaveUnchecked(all, RULES, site.unchecked);
    return UNKNOWN;
  }
  const listed = enumType(all, types, site);
  if (listed) return listed;
  if (isQuotableNumber(all, types)) return numberType(context, all, types, site);

  const members: TypeNode[] = [];
  if (types & Types.string) members.push(stringType(context, all, site));
  if (types & Types.number) members.push(numberType(context, all, types, site));
  if (types & Types.boolean) members.push(scalarType(SCALARS.boolean));
  if (types & Types.array) members.push(arrayType(context, all, site));
  if (isClass) members.push(objectType(context, constraints, site));
  else if (types & Types.object) members.push(recordType(context, all, site));
  return unionOfNodes(members);
}

function objectType(context: Context, constraints: Constraints, site: Site): TypeNode {
  // Only where the discriminator is written here: a subclass of a parent is not its other heirs.
  const parent = constraints.schemas.findLast(({ discriminator }) => discriminator);
  return (
    (parent && heirsType(context, constraints, parent, site)) ?? context.classOf(constraints, site)
  );
}
