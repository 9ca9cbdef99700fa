import { cached } from '../../support/cache.js';
import { discriminatorOf } from '../json-schema/discriminators.js';
import { fingerprint } from '../json-schema/exact-keywords.js';
import { NARROWING } from '../json-schema/keywords.js';
import { schemaAllowsNull } from '../json-schema/openapi.js';
import {
  choicesOf,
  commonMembers,
  type Schema,
  type SchemaIndex,
} from '../json-schema/schema-index.js';
import {
  type AliasNode,
  type ClassNode,
  type Declaration,
  dependenciesOf,
  isBulky,
  nullableNode,
  type TypeNode,
  UNKNOWN,
  withoutNull,
} from '../source/nodes.js';
import { buildType, heirsType } from './build-type.js';
import { nextChoice } from './choices.js';
import { ClassFiller } from './classes.js';
import { commentOn } from './comments.js';
import {
  type Constraints,
  constraintsOf,
  type Context,
  NOTHING_FITS,
  type Site,
  type Typing,
} from './context.js';
import { DeclarationNames, titleOf } from './declaration-names.js';
import { namedMembersOf } from './enum-names.js';
import { JSONTypes, Types } from './json-types.js';
import { Meanings } from './meanings.js';
import { newQuotableNumber } from './quoted-numbers.js';
import { narrows, References } from './references.js';
import { breakLoop, NULL } from './unions.js';
import { needsClass, newLongInteger } from './values.js';

/** What a named schema becomes. */
export interface Export {
  /** What is exported under its name. */
  declaration: Declaration;
  /** What a reference to it stands for. */
  type: Declaration;
  /** The class of its objects, if they have one. It and `type` then leave out null. */
  classNode?: ClassNode;
}

interface GeneratorOptions {
  open: boolean;
  client: boolean;
  typing: Typing;
  fileType: Context['fileType'] | undefined;
}

/** Turns schemas into declarations. A declaration gets its contents only once it is needed. */
export class Generator implements Context {
  readonly types: JSONTypes;
  readonly typing: Typing;
  readonly isForClient: boolean;
  readonly fileType: Context['fileType'];
  readonly references = new References(this);
  readonly overlapping: TypeNode[][] = [];
  private readonly meanings: Meanings;
  private readonly filler: ClassFiller;
  readonly names = new DeclarationNames();
  private readonly exports = new Map<Schema, Export>();
  /** The classes that inline schemas may share, by their constraints. */
  private readonly classes = new Map<string, ClassNode>();
  /** Those that named schemas may share, by their whole text, since each has its own comments. */
  private readonly namedClasses = new Map<string, ClassNode>();
  private readonly longLists = new Map<string, AliasNode>();
  /** The constraints whose types are being worked out, and the aliases of those that led to themselves. */
  private readonly underWay = new Set<string>();
  private readonly loops = new Map<string, AliasNode>();
  int64?: AliasNode;
  private readonly quotables = new Map<string, AliasNode>();
  private readonly constraintsByClass = new Map<ClassNode, Constraints>();
  private readonly unfilled = new Map<Declaration, () => void>();
  /** The schemas that a discriminator names. Each needs a class that is no other's. */
  private readonly cases: Set<Schema>;

  /** `listed` are the schemas that the document names. */
  constructor(
    readonly index: SchemaIndex,
    listed: Map<Schema, string>,
    { open, client, typing, fileType }: GeneratorOptions,
  ) {
    this.typing = typing;
    this.isForClient = client;
    this.fileType = fileType ?? (() => undefined);
    this.types = new JSONTypes(index, open);
    this.meanings = new Meanings(index);
    this.filler = new ClassFiller(this, this.meanings);
    const holders = [...index.locations.keys()].filter(({ discriminator }) => discriminator);
    this.cases = new Set(
      holders.flatMap((each) => [...(discriminatorOf(index, each)?.cases.values() ?? [])]),
    );
    for (const [schema, name] of listed) this.references.names.set(schema, name);
    this.names.reserve(listed);
    // Of two schemas that differ only by `nullable`, the other one is the class.
    const nullableLast = [...listed.keys()].sort(
      (a, b) => Number(schemaAllowsNull(a)) - Number(schemaAllowsNull(b)),
    );
    for (const schema of nullableLast) this.exportOf(schema);
  }

  /** Fills `roots`, and all that they need. */
  complete(roots: Declaration[]): Set<Declaration> {
    const needed = new Set(roots);
    for (const declaration of needed) {
      this.fill(declaration);
      for (const other of dependenciesOf(declaration)) needed.add(other);
    }
    for (const declaration of needed) if (declaration.kind === 'alias') breakLoop(declaration);
    return needed;
  }

  typeOf(constraints: Constraints, site: Site): TypeNode | undefined {
    // A branch may yet be merged with its siblings.
    if (constraints.settled.length > 0) return this.describe(constraints, site);
    const identity = constraints.schemas.map((schema) => this.meanings.numberOf(schema)).join();
    if (this.underWay.has(identity) || this.loops.has(identity)) {
      return this.loopAt(identity, constraints, site);
    }
    this.underWay.add(identity);
    const type = this.describe(constraints, site);
    this.underWay.delete(identity);
    return type && this.shorten(type, site);
  }

  classOf(constraints: Constraints, site: Site): ClassNode {
    const named = this.references.find(constraints);
    const known = named && this.exportOf(named).classNode;
    if (known) return known;
    const inline = this.index
      .conjuncts(constraints.schemas)
      .filter((s) => !this.references.names.has(s));
    const title = titleOf(inline.findLast((schema) => schema.title)?.title);
    const identity = this.identityOf(constraints, title || (site.isOwn ? site.word : ''));
    const classNode = cached(this.classes, identity, () => this.newClass(constraints));
    this.names.use(classNode, site, title);
    return classNode;
  }

  isNamed(constraints: Constraints): boolean {
    return !!this.references.find(constraints);
  }

  longInteger(): AliasNode {
    return (this.int64 ??= newLongInteger(this.names.claim('Int64'), this.typing));
  }

  quotableNumber(isWhole: boolean): AliasNode {
    const name = isWhole ? 'LenientInt' : 'LenientNumber';
    return cached(this.quotables, name, () => newQuotableNumber(this.names.claim(name), isWhole));
  }

  schemasOf(classNode: ClassNode): Schema[] {
    return this.index.conjuncts(this.constraintsByClass.get(classNode)!.schemas);
  }

  exportOf(schema: Schema): Export {
    return cached(this.exports, schema, () => {
      const name = this.names.of(schema, this.references.names.get(schema)!);
      if (this.isClass(schema)) return this.classExport(schema, name);
      const alias = this.newAlias(name, schema, (site) =>
        this.describe(constraintsOf([schema]), site, schema),
      );
      alias.namedValues = namedMembersOf(this.index, schema);
      return { declaration: alias, type: alias };
    });
  }

  /** `self` is the named schema that is being defined, and so cannot stand for itself. */
  private describe(constraints: Constraints, site: Site, self?: Schema): TypeNode | undefined {
    this.references.need(constraints.schemas, site.unchecked);
    const types = this.types.of(constraints.schemas);
    if (types === 0) return undefined;
    if (types === Types.null) return NULL;
    const named = this.references.find(constraints, self);
    const type = named ? this.referTo(named) : buildType(this, constraints, site);
    // An alias has the null of its schema, but a class cannot.
    const hasItsNull = named && !this.exportOf(named).classNode && this.takesNull([named]);
    if (hasItsNull || !this.takesNull(constraints.schemas, constraints.settled.length > 0))
      return type;
    return type ? nullableNode(type) : NULL;
  }

  /** A list or a record that holds itself needs a name, even where its schema has none. */
  private loopAt(identity: string, constraints: Constraints, site: Site): AliasNode {
    const alias = cached(this.loops, identity, () =>
      this.newAlias('', {}, (inner) => this.describe(constraints, inner)),
    );
    this.names.use(alias, site);
    return alias;
  }

  private referTo(schema: Schema): Declaration {
    const { type } = this.exportOf(schema);
    // A subclass that narrows an enum must be able to see its members.
    if (commonMembers(this.index.conjuncts([schema]))) this.fill(type);
    return type;
  }

  /** Where no type is named, null counts if it is asked for, or if JSON Schema's keywords only hint at a type. */
  private takesNull(schemas: Schema[], isBranch = false): boolean {
    const types = this.types.of(schemas);
    if (types === Types.any) return this.index.conjuncts(schemas).some(schemaAllowsNull);
    return !!(types & Types.null) || (!isBranch && this.types.isOnlyHinted(schemas));
  }

  /** A name for a list that is too long to be written out at each use. */
  private shorten(whole: TypeNode, site: Site): TypeNode {
    const type = withoutNull(whole);
    if ((type.kind !== 'enum' && type.kind !== 'tagged') || !isBulky(type)) return whole;
    const list =
      type.kind === 'enum' ? type.values : [type.key, ...type.cases.flat(), type.fallback];
    const identity = list.map((item) => this.meanings.numberOf(item)).join();
    const alias = cached(this.longLists, identity, (): AliasNode => ({
      kind: 'alias',
      name: '',
      type,
    }));
    this.names.use(alias, site);
    return type === whole ? alias : nullableNode(alias);
  }

  /** Is a named schema exported as a class, and not as an alias? */
  private isClass(schema: Schema): boolean {
    const constraints = constraintsOf([schema]);
    const isObject = (this.types.of([schema]) & ~Types.null) === Types.object;
    if (!isObject || nextChoice(this, constraints)) return false;
    if (this.cases.has(schema) || schema.discriminator) return true;
    const isSynonym =
      (schema.$ref ?? schemaAllowsNull(schema)) && this.references.find(constraints, schema);
    return !isSynonym && needsClass(this.index.conjuncts([schema]));
  }

  /** A schema that repeats an earlier one is exported as an alias of that one's class. */
  private classExport(schema: Schema, name: string): Export {
    const constraints = constraintsOf([schema]);
    const identity = this.identityOf(constraints, titleOf(schema.title));
    const wording = `${identity} ${fingerprint({ ...schema, nullable: true })}`;
    const mustBeItsOwn =
      this.cases.has(schema) || schema.discriminator || this.references.find(constraints, schema);
    const twin = !mustBeItsOwn && this.namedClasses.get(wording);
    if (twin) {
      const declaration = this.newAlias(name, schema, () =>
        this.takesNull([schema]) ? nullableNode(twin) : twin,
      );
      return { declaration, type: twin, classNode: twin };
    }
    const classNode = Object.assign(this.newClass(constraints), { name });
    if (!mustBeItsOwn) {
      this.namedClasses.set(wording, classNode);
      cached(this.classes, identity, () => classNode);
    }
    return { declaration: classNode, type: this.familyOf(schema, name) ?? classNode, classNode };
  }

  /** For a parent with a discriminator: `AnyPet`, which picks among `Pet` and its subclasses. */
  private familyOf(schema: Schema, name: string): AliasNode | undefined {
    if (choicesOf(schema).length > 0 || !discriminatorOf(this.index, schema)) return undefined;
    return this.newAlias(this.names.claim(`Any${name}`), {}, (site) =>
      heirsType(this, constraintsOf([schema]), schema, site),
    );
  }

  /** Equal for constraints that one class meets. */
  private identityOf(constraints: Constraints, title: string): string {
    const narrowing = this.index
      .conjuncts(constraints.schemas)
      .filter((each) => narrows(each, constraints));
    return `${narrowing.map((each) => this.meanings.ofKeywords(each, NARROWING)).join()} ${title}`;
  }

  private newAlias(name: string, schema: Schema, typeAt: (site: Site) => TypeNode | undefined) {
    const unchecked = new Set<string>();
    const alias: AliasNode = {
      kind: 'alias',
      name,
      type: UNKNOWN,
      ...commentOn([schema]),
      unchecked,
    };
    this.unfilled.set(alias, () => {
      const type = typeAt({ owner: alias, word: '', unchecked });
      if (type) alias.type = type;
      else unchecked.add(NOTHING_FITS);
    });
    return alias;
  }

  private newClass(constraints: Constraints): ClassNode {
    const classNode: ClassNode = { kind: 'class', name: '', options: {}, fields: [] };
    this.constraintsByClass.set(classNode, constraints);
    this.unfilled.set(classNode, () => {
      // An inline schema's words are at its field.
      if (classNode.name) Object.assign(classNode, commentOn(constraints.schemas));
      this.filler.fill(classNode, constraints, this.baseOf(classNode));
      this.references.need(constraints.schemas, classNode.unchecked!);
    });
    return classNode;
  }

  /** Of the named classes that a class's schemas include, the one that has most of its properties. */
  private baseOf(classNode: ClassNode): ClassNode | undefined {
    const size = (each: ClassNode) => this.schemasOf(each).length;
    const [base] = this.references
      .namedAmong(this.constraintsByClass.get(classNode)!.schemas)
      .flatMap((schema) => this.exportOf(schema).classNode ?? [])
      .filter((each) => size(each) < size(classNode))
      .sort((a, b) => size(b) - size(a));
    if (base) this.fill(base);
    return base;
  }

  private fill(declaration: Declaration): void {
    const work = this.unfilled.get(declaration);
    this.unfilled.delete(declaration);
    work?.();
  }
}
