import { cached } from '../../support/cache.js';
import { discriminatorOf } from '../json-schema/discriminators.js';
import { fingerprint } from '../json-schema/exact-keywords.js';
import { isNullable } from '../json-schema/openapi.js';
import {
  choicesOf,
  commonMembers,
  type Schema,
  type SchemaIndex,
} from '../json-schema/schema-index.js';
import {
  type AliasModel,
  type ClassModel,
  type Declaration,
  dependenciesOf,
  isBulky,
  orNull,
  type TypeModel,
  UNKNOWN,
  withoutNull,
} from '../source/model.js';
import { buildType, heirsType } from './build-type.js';
import { nextChoice } from './choices.js';
import { ClassFiller } from './classes.js';
import { commentOn } from './comments.js';
import { type Context, type Demand, demandOf, NOTHING_FITS, type Site } from './context.js';
import { DeclarationNames, titleOf } from './declaration-names.js';
import { JSONTypes, Types } from './json-types.js';
import { Meanings, NARROWING } from './keywords.js';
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
  model?: ClassModel;
}

/** Turns schemas into declarations. A declaration gets its contents only once it is needed. */
export class Generator implements Context {
  readonly types: JSONTypes;
  readonly references = new References(this);
  private readonly meanings: Meanings;
  private readonly filler: ClassFiller;
  private readonly names = new DeclarationNames();
  private readonly exports = new Map<Schema, Export>();
  /** The classes that inline schemas may share, by what they demand. */
  private readonly classes = new Map<string, ClassModel>();
  /** Those that named schemas may share, by their whole text, since each has its own comments. */
  private readonly namedClasses = new Map<string, ClassModel>();
  private readonly longLists = new Map<string, AliasModel>();
  /** The demands whose types are being worked out, and the aliases of those that led to themselves. */
  private readonly underWay = new Set<string>();
  private readonly loops = new Map<string, AliasModel>();
  private int64?: AliasModel;
  private readonly demands = new Map<ClassModel, Demand>();
  private readonly unfilled = new Map<Declaration, () => void>();
  /** The schemas that a discriminator names. Each needs a class that is no other's. */
  private readonly cases: Set<Schema>;

  /** `listed` are the schemas that the document names. */
  constructor(
    readonly index: SchemaIndex,
    listed: Map<Schema, string>,
  ) {
    this.types = new JSONTypes(index);
    this.meanings = new Meanings(index);
    this.filler = new ClassFiller(this, this.meanings);
    const holders = [...index.places.keys()].filter(({ discriminator }) => discriminator);
    this.cases = new Set(
      holders.flatMap((each) => [...(discriminatorOf(index, each)?.cases.values() ?? [])]),
    );
    for (const [schema, name] of listed) this.references.names.set(schema, name);
    this.names.reserve(listed);
    // Of two schemas that differ only by `nullable`, the other one is the class.
    const nullableLast = [...listed.keys()].sort(
      (a, b) => Number(isNullable(a)) - Number(isNullable(b)),
    );
    for (const schema of nullableLast) this.exportOf(schema);
  }

  /** Fills and names `roots`, and all that they need. */
  complete(roots: Declaration[]): Set<Declaration> {
    const needed = new Set(roots);
    for (const declaration of needed) {
      this.fill(declaration);
      for (const other of dependenciesOf(declaration)) needed.add(other);
    }
    for (const declaration of needed) if (declaration.kind === 'alias') breakLoop(declaration);
    this.names.finish(needed);
    return needed;
  }

  typeOf(demand: Demand, site: Site): TypeModel | undefined {
    // A branch may yet be merged with its siblings.
    if (demand.settled.length > 0) return this.describe(demand, site);
    const identity = demand.schemas.map((schema) => this.meanings.numberOf(schema)).join();
    if (this.underWay.has(identity) || this.loops.has(identity)) {
      return this.loopAt(identity, demand, site);
    }
    this.underWay.add(identity);
    const type = this.describe(demand, site);
    this.underWay.delete(identity);
    return type && this.shorten(type, site);
  }

  classOf(demand: Demand, site: Site): ClassModel {
    const named = this.references.find(demand);
    const known = named && this.exportOf(named).model;
    if (known) return known;
    const inline = this.index
      .conjuncts(demand.schemas)
      .filter((s) => !this.references.names.has(s));
    const title = titleOf(inline.findLast((schema) => schema.title)?.title);
    const model = cached(this.classes, this.identityOf(demand, title), () => this.newClass(demand));
    this.names.use(model, site, title);
    return model;
  }

  longInteger(): AliasModel {
    return (this.int64 ??= newLongInteger(this.names.claim('Int64')));
  }

  schemasOf(model: ClassModel): Schema[] {
    return this.index.conjuncts(this.demands.get(model)!.schemas);
  }

  exportOf(schema: Schema): Export {
    return cached(this.exports, schema, () => {
      const name = this.names.of(schema, this.references.names.get(schema)!);
      if (this.isClass(schema)) return this.classExport(schema, name);
      const alias = this.newAlias(name, schema, (site) =>
        this.describe(demandOf([schema]), site, schema),
      );
      return { declaration: alias, type: alias };
    });
  }

  /** `self` is the named schema that is being defined, and so cannot stand for itself. */
  private describe(demand: Demand, site: Site, self?: Schema): TypeModel | undefined {
    this.references.need(demand.schemas);
    const types = this.types.of(demand.schemas);
    if (types === 0) return undefined;
    if (types === Types.null) return NULL;
    const named = this.references.find(demand, self);
    const type = named ? this.referTo(named) : buildType(this, demand, site);
    // An alias has the null of its schema, but a class cannot.
    const hasItsNull = named && !this.exportOf(named).model && this.takesNull([named]);
    if (hasItsNull || !this.takesNull(demand.schemas)) return type;
    return type ? orNull(type) : NULL;
  }

  /** A list or a record that holds itself needs a name, even where its schema has none. */
  private loopAt(identity: string, demand: Demand, site: Site): AliasModel {
    const alias = cached(this.loops, identity, () =>
      this.newAlias('', {}, (inner) => this.describe(demand, inner)),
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

  /** Where no type is named, null counts only if it is asked for. */
  private takesNull(schemas: Schema[]): boolean {
    const types = this.types.of(schemas);
    return types === Types.any
      ? this.index.conjuncts(schemas).some(isNullable)
      : !!(types & Types.null);
  }

  /** A name for a list that is too long to be written out at each use. */
  private shorten(whole: TypeModel, site: Site): TypeModel {
    const type = withoutNull(whole);
    if ((type.kind !== 'enum' && type.kind !== 'tagged') || !isBulky(type)) return whole;
    const list =
      type.kind === 'enum' ? type.values : [type.key, ...type.cases.flat(), type.fallback];
    const identity = list.map((item) => this.meanings.numberOf(item)).join();
    const alias = cached(this.longLists, identity, (): AliasModel => ({
      kind: 'alias',
      name: '',
      type,
    }));
    this.names.use(alias, site);
    return type === whole ? alias : orNull(alias);
  }

  /** Is a named schema exported as a class, and not as an alias? */
  private isClass(schema: Schema): boolean {
    const demand = demandOf([schema]);
    const isObject = (this.types.of([schema]) & ~Types.null) === Types.object;
    if (!isObject || nextChoice(this, demand)) return false;
    if (this.cases.has(schema) || schema.discriminator) return true;
    const isSynonym = (schema.$ref ?? isNullable(schema)) && this.references.find(demand, schema);
    return !isSynonym && needsClass(this.index.conjuncts([schema]));
  }

  /** A schema that repeats an earlier one is exported as an alias of that one's class. */
  private classExport(schema: Schema, name: string): Export {
    const demand = demandOf([schema]);
    const identity = this.identityOf(demand, titleOf(schema.title));
    const wording = `${identity} ${fingerprint({ ...schema, nullable: true })}`;
    const mustBeItsOwn =
      this.cases.has(schema) || schema.discriminator || this.references.find(demand, schema);
    const twin = !mustBeItsOwn && this.namedClasses.get(wording);
    if (twin) {
      const declaration = this.newAlias(name, schema, () =>
        this.takesNull([schema]) ? orNull(twin) : twin,
      );
      return { declaration, type: twin, model: twin };
    }
    const model = Object.assign(this.newClass(demand), { name });
    if (!mustBeItsOwn) {
      this.namedClasses.set(wording, model);
      cached(this.classes, identity, () => model);
    }
    return { declaration: model, type: this.familyOf(schema, name) ?? model, model };
  }

  /** For a parent with a discriminator: `AnyPet`, which picks among `Pet` and its subclasses. */
  private familyOf(schema: Schema, name: string): AliasModel | undefined {
    if (choicesOf(schema).length > 0 || !discriminatorOf(this.index, schema)) return undefined;
    return this.newAlias(this.names.claim(`Any${name}`), {}, (site) =>
      heirsType(this, demandOf([schema]), schema, site),
    );
  }

  /** Equal for demands that one class meets. */
  private identityOf(demand: Demand, title: string): string {
    const narrowing = this.index.conjuncts(demand.schemas).filter((each) => narrows(each, demand));
    return `${narrowing.map((each) => this.meanings.ofKeywords(each, NARROWING)).join()} ${title}`;
  }

  private newAlias(name: string, schema: Schema, typeAt: (site: Site) => TypeModel | undefined) {
    const unchecked = new Set<string>();
    const alias: AliasModel = {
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

  private newClass(demand: Demand): ClassModel {
    const model: ClassModel = { kind: 'class', name: '', options: {}, fields: [] };
    this.demands.set(model, demand);
    this.unfilled.set(model, () => {
      this.references.need(demand.schemas);
      // An inline schema's words are at its field.
      if (model.name) Object.assign(model, commentOn(demand.schemas));
      this.filler.fill(model, demand, this.baseOf(model));
    });
    return model;
  }

  /** Of the named classes that a class's schemas include, the one that has most of its properties. */
  private baseOf(model: ClassModel): ClassModel | undefined {
    const size = (each: ClassModel) => this.schemasOf(each).length;
    const [base] = this.references
      .namedAmong(this.demands.get(model)!.schemas)
      .flatMap((schema) => this.exportOf(schema).model ?? [])
      .filter((each) => size(each) < size(model))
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
