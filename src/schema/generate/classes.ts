import { get } from '../../support/objects.js';
import { NEVER_CHECKED, OF_WHOLE_OBJECTS } from '../json-schema/keywords.js';
import { schemaIsSecret } from '../json-schema/openapi.js';
import { propertiesOf, requiredOf, type Schema } from '../json-schema/schema-index.js';
import { suffixFor } from '../names.js';
import { makeFieldNode, namingFor, propertyNames } from '../source/fields.js';
import { type ClassNode, type FieldNode, UNKNOWN } from '../source/nodes.js';
import { leaveChoices } from './choices.js';
import { commentOn } from './comments.js';
import { type Constraints, type Context, leaveUnchecked } from './context.js';
import type { Meanings } from './meanings.js';
import { addOtherKeys, allFields } from './other-keys.js';
import { isAssignable } from './unions.js';
import { partType } from './values.js';

/** What a class's schemas say of one key. */
interface Property {
  name: string;
  /** Booleans too. */
  schemas: unknown[];
  isRequired: boolean;
  /** A client leaves it out of requests. */
  isReplyOnly: boolean;
}

/** A class's fields by JSON key, inherited ones too, each with what it was made from. */
type Members = Map<string, { property: Property; field: FieldNode }>;

function propertiesIn({ index, isForClient }: Context, all: Schema[]): Property[] {
  const required = new Set(all.flatMap(requiredOf).filter((name) => typeof name === 'string'));
  const names = new Set([
    ...all.flatMap((schema) => Object.keys(propertiesOf(schema))),
    ...required,
  ]);
  return [...names].map((name) => {
    const own = all.map((schema) => get(propertiesOf(schema), name)).filter((s) => s !== undefined);
    const additional = all.filter((s) => !s.patternProperties).map((s) => s.additionalProperties);
    // A required key that no schema describes is one of the additional ones.
    const schemas = own.length > 0 ? own : index.schemas(additional);
    const has = (flag: string) =>
      index.conjuncts(index.schemas(schemas)).some((schema) => schema[flag] === true);
    const isReplyOnly = isForClient && has('readOnly') && !has('writeOnly');
    // One class serves requests and responses, and either may lack such a key.
    const mayLack = has('writeOnly') || (has('readOnly') && !isReplyOnly);
    return { name, schemas, isRequired: required.has(name) && !mayLack, isReplyOnly };
  });
}

function mayOverride(field: FieldNode, inherited: FieldNode): boolean {
  const [ours, theirs] = [field.options, inherited.options];
  if (inherited.type === UNKNOWN) return !ours.optional || !!theirs.optional;
  const isWider = (ours.optional && !theirs.optional) || (ours.nullable && !theirs.nullable);
  return !isWider && isAssignable(field.type, inherited.type);
}

/** Gives classes their fields. */
export class ClassFiller {
  private readonly members = new Map<ClassNode, Members>();

  constructor(
    private readonly context: Context,
    private readonly meanings: Meanings,
  ) {}

  /** `base` has been filled. It is not extended if TypeScript would refuse that. */
  fill(classNode: ClassNode, constraints: Constraints, base: ClassNode | undefined): void {
    const { context } = this;
    const all = context.index.conjuncts(constraints.schemas);
    const properties = propertiesIn(context, all);
    if (!base || !this.extend(classNode, properties, base)) this.standAlone(classNode, properties);

    const inherited = classNode.base ? context.schemasOf(classNode.base) : [];
    const own = all.filter((schema) => !inherited.includes(schema));
    const unchecked = (classNode.unchecked = new Set<string>());
    leaveUnchecked(own, [...NEVER_CHECKED, ...OF_WHOLE_OBJECTS, 'enum', 'const'], unchecked);
    leaveChoices(context, constraints, unchecked);
    addOtherKeys(
      context,
      classNode,
      properties.map(({ name }) => name),
    );
  }

  private standAlone(classNode: ClassNode, properties: Property[]): void {
    const names = properties.map(({ name }) => name);
    const keys = propertyNames(names);
    classNode.options.naming = namingFor(names, keys);
    const members: Members = new Map();
    classNode.fields = properties.map((property, at) => {
      const field = this.fieldFor(classNode, keys[at]!, property);
      members.set(property.name, { property, field });
      return field;
    });
    this.members.set(classNode, members);
  }

  /** False if a field would have to be wider than the one that it inherits, or unlike it. */
  private extend(classNode: ClassNode, properties: Property[], base: ClassNode): boolean {
    const members = new Map(this.members.get(base));
    const added = properties.filter(({ name }) => !members.has(name)).map(({ name }) => name);
    const taken = allFields(base).map(({ key }) => key);
    const keys = propertyNames(added, taken);
    // A subclass's naming would rename the inherited fields too.
    classNode.options.naming = base.options.naming;

    const fields: FieldNode[] = [];
    for (const property of properties) {
      const inherited = members.get(property.name);
      if (inherited && this.addsNothing(property, inherited.property)) continue;
      const key = inherited?.field.key ?? keys[added.indexOf(property.name)]!;
      const field = { ...this.fieldFor(classNode, key, property), overrides: !!inherited };
      if (inherited && !mayOverride(field, inherited.field)) return false;
      members.set(property.name, { property, field });
      fields.push(field);
    }
    this.members.set(Object.assign(classNode, { base, fields }), members);
    return true;
  }

  private addsNothing(property: Property, inherited: Property): boolean {
    const meaningsOf = ({ schemas }: Property) =>
      schemas.map((each) =>
        typeof each === 'object' && each ? this.meanings.of(each as Schema) : each,
      );
    const known = [...meaningsOf(inherited), this.meanings.of({}), true];
    return (
      property.isRequired === inherited.isRequired &&
      meaningsOf(property).every((meaning) => known.includes(meaning))
    );
  }

  private fieldFor(owner: ClassNode, key: string, property: Property): FieldNode {
    const { index } = this.context;
    const { name, schemas, isRequired, isReplyOnly } = property;
    const unchecked = new Set<string>();
    const word = suffixFor(name) || 'Field';
    const type = partType(this.context, schemas, { owner, word, unchecked });
    const field = makeFieldNode(key, { name, type, isOptional: !isRequired }, owner.options.naming);

    const own = index.schemas(schemas);
    if (index.conjuncts(own).some(schemaIsSecret)) field.options.secret = true;
    if (isReplyOnly) field.options.replyOnly = true;
    return {
      ...field,
      ...commentOn(own.flatMap((each) => [...index.schemas(each.allOf), each])),
      unchecked,
    };
  }
}
