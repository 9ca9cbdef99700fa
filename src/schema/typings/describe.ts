import { modeFor } from '../../calls/root.js';
import type { Converter, Mode } from '../../engine/converter.js';
import { objectSchema } from '../../features/json-schema/class-schema.js';
import { schemaInScope, usualSchema } from '../../features/json-schema/json-schema.js';
import { type Overrides, ownSchema, type SchemaScope } from '../../features/json-schema/scope.js';
import { flatFields } from '../../features/layout/flatten.js';
import { flattenedClass } from '../../features/layout/modes.js';
import { omitsNull } from '../../features/output/settings.js';
import { referenceOf } from '../../features/references/reference.js';
import { classesIn, type Envelope, isEnvelope, isTagged } from '../../features/tags/cases.js';
import { envelopePolicy } from '../../features/tags/envelope.js';
import { keyPolicyOf } from '../../features/unknown-keys/handler.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { holdsClass } from '../../metadata/find-field.js';
import { groupListsOf } from '../../metadata/visibility.js';
import type { TransparentType } from '../../features/transparent/types.js';
import { resolve } from '../../types/resolve.js';
import type { Schema } from './from-schema.js';
import type { Node, Side, Subject } from './nodes.js';
import { finishedScalar, scalarInJSON } from './scalars.js';
import { classOfType, type Subjects } from './subjects.js';

/** What holds for all the types of one file. */
export interface Setting {
  mode: Mode;
  subjects: Subjects;
  /** The file imports nothing, so its types have only JSON. */
  standalone: boolean;
}

/** One side of a subject, as JSON Schema would describe it, with what TypeScript can say besides. */
export function describeSubject(subject: Subject, side: Side, setting: Setting): Schema {
  const byName = modeFor(subject.type, setting.mode);
  const overrides = new Description(subject, side, setting);
  return schemaInScope(subject.type, {
    mode: side === 'Props' ? byName.during({ byKey: true, trusted: true }) : byName,
    target: 'draft-2020-12',
    output: side === 'Json',
    overrides,
    define: (key, title, make) => overrides.define(key as Converter, title, make),
  });
}

/** False for a type such as `t.int` or `[String]`, which is the same for all who write it. */
const isOwnType = ({ kind, parts, values, partial }: Converter) =>
  kind !== 'array' && !!(parts ?? values ?? partial);

/** True if a field has a value although no input gives one. */
const isFilled = (field: BoundField) =>
  field.computed || field.builds || !!field.defaultFor || field.hasInitializer();

/** True for a rest or a flattened field that can be made from no keys at all. */
const mayBeEmpty = (field: BoundField) =>
  !!field.declared.rest ||
  (!!flattenedClass.get(field) && !flatFields([field]).some(({ required }) => required));

/** What a record reads from the schema of its keys' type, to spell those keys. */
function keywordsOfKeys(schema: Schema): Schema {
  const keywords = ['const', 'enum', 'anyOf', 'type'];
  return Object.fromEntries(Object.entries(schema).filter(([name]) => keywords.includes(name)));
}

/** The schema of a nullable field's other values. */
const dropNullMember = (schema: Schema): Schema => ({
  ...schema,
  anyOf: schema.anyOf?.filter(({ type }) => type !== 'null'),
});

class Description implements Overrides {
  private readonly subjects: Subjects;
  /** The program's own values may stand in for JSON. */
  private readonly takesFinished: boolean;
  private isStarted = false;
  private isDefined = false;

  constructor(
    private readonly subject: Subject,
    private readonly side: Side,
    { subjects, standalone }: Setting,
  ) {
    this.subjects = subjects;
    this.takesFinished = !standalone && (side === 'Props' || side === 'Patch');
  }

  type(type: Converter, scope: SchemaScope): Schema {
    // The subject itself is written out. Its finished value is added wherever it is used.
    const isSubject = !this.isStarted;
    this.isStarted = true;
    const named = isSubject ? undefined : this.subjectFor(type);
    const schema = named ? this.reference(named, scope) : this.unnamed(type, scope);
    // An object that has a tag, or its owner's keys, cannot be an instance.
    if (isSubject || !this.takesFinished || scope.tags || scope.isShared) return schema;
    const finished = named ? this.valuesOfNamed(named) : this.valuesOf(type);
    return { ...schema, finished: [...(schema.finished ?? []), ...finished] };
  }

  field({ key, plan, mode, declared, type }: BoundField, usual: Schema): Schema {
    const schema = this.side === 'Json' && omitsNull(plan, mode) ? dropNullMember(usual) : usual;
    // A transient field that is given no type has only that of its property.
    const isUntyped = this.takesFinished && declared.transient && type.kind === 'unknown';
    return {
      ...schema,
      ...(isUntyped && { node: { kind: 'value' } }),
      field: { key, owner: this.subjects.findExport(resolve(plan.target)) },
    };
  }

  isRequired(field: BoundField, usually: boolean): boolean {
    // No key of a patch is required. There the answer tells whether null is refused.
    if (this.side === 'Patch') return usually;
    if (groupListsOf(field.declared).length > 0) return false;
    if (this.side === 'Json') return usually || (!field.optional && isFilled(field));
    return usually && !(this.side === 'Props' && mayBeEmpty(field));
  }

  /** For a type that holds itself, and so needs a name. */
  define(type: Converter, title: string, make: () => Schema): Schema {
    // A type from a JSON Schema starts by defining itself, which is no reference to it.
    const isSubject = type === this.subject.type && !!ownSchema.get(type) && !this.isDefined;
    this.isDefined ||= isSubject;
    if (isSubject) return make();
    return {
      node: { kind: 'reference', subject: this.subjects.reach(type, title), side: this.side },
    };
  }

  /** The subject by whose name a type is referred to, if it has one. */
  private subjectFor(type: Converter): Subject | undefined {
    // These are a class under one mode, which is what the class's name stands for.
    if (type.members || type.kind === 'transparent') return undefined;
    // A transparent class within itself is behind a forwarder.
    const whole = type.forwardsTo?.() ?? type;
    if (whole.transparent) return this.subjects.reach(whole, whole.transparent.name);
    if (ownSchema.get(type)) return undefined;
    const { target, partial } = type;
    if (target) return this.subjects.reach(type, (partial ? 'Partial' : '') + target.name);
    return isOwnType(type) ? this.subjects.find(type) : undefined;
  }

  private reference(subject: Subject, scope: SchemaScope): Schema {
    const { type } = subject;
    // An enum is given in one way.
    const side = type.values && !scope.output ? 'Input' : this.side;
    const node: Node = { kind: 'reference', subject, side };
    return holdsClass(type) ? { node } : { node, ...keywordsOfKeys(usualSchema(type, scope)) };
  }

  private unnamed(type: Converter, scope: SchemaScope): Schema {
    if (type.members) return this.object(type, scope);
    if (type.kind === 'transparent') return this.transparent(type as TransparentType, scope);
    if (isEnvelope(type)) return this.envelope(type, scope);
    if (type.converts === 'coercion' && this.side === 'Input')
      return scope.schemaOf(type.parts![0]!);
    const node = scalarInJSON(type, scope.output);
    if (node) return { node };
    const isCollection = this.takesFinished && type.container === 'collection';
    const schema = usualSchema(type, scope);
    // Rules know a schema that they must leave alone by its identity, which a copy would lose.
    return isCollection ? { ...schema, isCollection } : schema;
  }

  private object({ target }: Converter, scope: SchemaScope): Schema {
    const boundClass = bindClass(target!, scope.mode);
    const others = keyPolicyOf(boundClass) === 'keep';
    return objectSchema(boundClass, scope, { others, listsAll: false });
  }

  /** `create` takes a transparent class's value, or an object with its one property. */
  private transparent(type: TransparentType, scope: SchemaScope): Schema {
    const value = usualSchema(type, scope);
    // Any other than the subject is described only as the type of a record's keys.
    if (this.side !== 'Props' || type.transparent !== this.subject.type.transparent) return value;
    const { key } = type.content;
    const properties = { [key]: this.field(type.content, { ...value, description: undefined }) };
    return { anyOf: [value, { type: 'object', properties, required: [key] }] };
  }

  private envelope(envelope: Envelope, scope: SchemaScope): Schema {
    // As a shared object, it does not list the tags that lie beside its content.
    const schema: Schema = usualSchema(envelope, { ...scope, isShared: true });
    const keepsKeys = !scope.isShared && envelopePolicy(envelope, scope.mode) === 'keep';
    // A patch that gives another key may remove this one.
    const required = this.side === 'Patch' && envelope.isKeyed ? [] : schema.required;
    return { ...schema, required, additionalProperties: keepsKeys };
  }

  private valuesOfNamed({ type, exported }: Subject): Node[] {
    const hasValues = classOfType(type) ?? (exported && !type.partial && !type.values);
    return hasValues ? [this.finishedValue(type, !!type.transparent || holdsClass(type))] : [];
  }

  private finishedValue(type: Converter, hasFields: boolean): Node {
    return { kind: 'value', of: this.subjects.findExport(type), hasFields };
  }

  /** The finished values that a type takes, besides those that its parts do. */
  private valuesOf(type: Converter): Node[] {
    if (type.transparent) return [];
    const reference = referenceOf.get(type);
    if (reference) return [this.finishedValue(resolve(reference.target), false)];
    if (isTagged(type)) return classesIn(type).map((each) => this.finishedValue(each, true));
    return type.converts === 'codec' ? [{ kind: 'value' }] : finishedScalar(type);
  }
}
