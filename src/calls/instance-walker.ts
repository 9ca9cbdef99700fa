import type { Converter, Mode } from '../engine/converter.js';
import { Pending } from '../engine/pending.js';
import { FAIL, type Run } from '../engine/run.js';
import { bindClass } from '../metadata/bind.js';
import type { BoundClass } from '../metadata/bound-class.js';
import type { BoundField } from '../metadata/bound-field.js';
import { holdsClass } from '../metadata/find-field.js';
import { entriesOf } from '../support/entries.js';
import {
  classOf,
  type Dict,
  get,
  isArray,
  isMap,
  isObject,
  isPlain,
  isSet,
  put,
} from '../support/objects.js';
import { typeOfValue } from '../types/type-of-value.js';

/** Puts another value in the place of one. */
export type Replace = (value: unknown) => void;

/** An object that has a class's fields: an instance, or the plain object of a `t.partial`. */
export interface Owner {
  readonly self: Dict;
  readonly boundClass: BoundClass;
  readonly receiver: 'instance' | 'partial';
  readonly depth: number;
}

/** What one use of the walk does on the way. A hook that is given a `walk…` function goes around it. */
export interface Visitor {
  /** By default, every mapped field that holds a value is walked. */
  follows?(field: BoundField): boolean;
  /** Is the field to be read as the program would read it, which resolves a lazy one? */
  forces?(field: BoundField, content: unknown): boolean;
  /** A codec may show only a copy of what its value holds, which is of no use to some. */
  skipsCodecs?: boolean;
  /** Sees each object first. True keeps the walk out of it. */
  intercept?(type: Converter, value: object, replace: Replace, depth: number): boolean;
  owner?(owner: Owner, walkFields: () => void): void;
  field?(field: BoundField, content: unknown, owner: Owner, walkContent: () => void): void;
}

const holdsValue = ({ mapped, computed }: BoundField) => mapped && !computed;

/**
 * The one walk over finished values. It goes through every container and instance once, and never
 * through a reference. It keeps the run's path and secrecy, and stops at the run's limits.
 */
export class InstanceWalker {
  private readonly seen = new Set<object>();
  /** A Set's element can only be replaced by filling it anew, which is done once for them all. */
  private readonly changedSets = new Map<Set<unknown>, unknown[]>();

  constructor(
    private readonly run: Run,
    private readonly visitor: Visitor,
  ) {}

  /** Gives the value, which the visitor may have replaced. */
  walk(type: Converter, value: unknown, mode: Mode, depth: number): unknown {
    let result = value;
    this.visit(type, value, mode, (other) => (result = other), depth);
    this.refillSets();
    return result;
  }

  /** Must follow any `Replace` that is called once the walk is over. */
  refillSets(): void {
    for (const [set, items] of this.changedSets) {
      set.clear();
      for (const item of items) set.add(item);
    }
    this.changedSets.clear();
  }

  private visit(
    given: Converter,
    value: unknown,
    mode: Mode,
    replace: Replace,
    depth: number,
  ): void {
    const { run, seen } = this;
    if (!isObject(value) || value instanceof Pending || run.shouldStop(undefined, depth)) return;
    const type = typeOfValue(given, value);
    if (type.contentKey !== undefined)
      return this.visit(type.parts![0]!, value, mode, replace, run.enter(depth, [type.contentKey]));
    if (this.visitor.intercept?.(type, value, replace, depth) || type.refers) return;
    const isInstance = !!mode.typeOfInstance(value);
    if (type.unwrap && !isInstance) return this.visitCodec(type, value, mode, depth);
    if (seen.has(value) || !(isInstance || isContainer(value))) return;
    seen.add(value);
    if (depth >= run.settings.maxDepth) return void run.tooDeep(value, depth);

    if (!isInstance && !type.partial) return this.visitElements(type, value, mode, depth);
    const boundClass = bindClass(isInstance ? classOf(value) : type.target!, mode);
    this.visitOwner({
      self: value,
      boundClass,
      receiver: isInstance ? 'instance' : 'partial',
      depth,
    });
  }

  /** Only its codec can open such a value. What that gives is no place to put anything. */
  private visitCodec(type: Converter, value: object, mode: Mode, depth: number): void {
    if (!holdsClass(type) || this.visitor.skipsCodecs) return;
    const { result } = this.run.trial(() => type.unwrap!(value, this.run, depth));
    this.visit(type.parts![0]!, result, mode, () => {}, depth);
  }

  private visitOwner(owner: Owner): void {
    const { follows = holdsValue } = this.visitor;
    const walkFields = () => {
      for (const field of owner.boundClass.fields)
        if (follows(field)) this.visitField(field, owner);
    };
    if (this.visitor.owner) this.visitor.owner(owner, walkFields);
    else walkFields();
  }

  private visitField(field: BoundField, owner: Owner): void {
    const { run, visitor } = this;
    const { self, receiver } = owner;
    const { secret } = run;
    run.secret ||= field.secret;
    const depth = run.enter(owner.depth, field.names[0]!);
    const isPartial = receiver === 'partial';
    const content = isPartial ? get(self, field.key) : this.contentOf(field, self, depth);
    const replace: Replace = (value) =>
      isPartial ? put(self, field.key, value) : field.access.replace(self, value, run.settings);
    const walkContent = () => this.visit(field.type, content, field.scope.mode, replace, depth);
    if (visitor.field && content !== FAIL) visitor.field(field, content, owner, walkContent);
    else walkContent();
    run.blame(field, owner.depth);
    run.secret = secret;
  }

  private contentOf(field: BoundField, self: Dict, depth: number): unknown {
    const { access, key } = field;
    if (!access.runsCode) return access.peek(self);
    return this.run.attempt(depth, 'coercion', () => {
      const content = access.peek(self);
      return this.visitor.forces?.(field, content) ? get(self, key) : content;
    });
  }

  private visitElements(type: Converter, container: Dict, mode: Mode, depth: number): void {
    const items = isSet(container) ? [...container] : container;
    for (const [key, item] of entriesOf(items) ?? Object.entries(items)) {
      const replace: Replace = (value) => {
        if (isMap(items)) items.set(key, value);
        else put(items as Dict, key as string, value);
        if (isSet(container)) this.changedSets.set(container, items as unknown[]);
      };
      this.run.path[depth] = isArray(items) ? key : String(key);
      // A type with no elements of its own, such as `@Type`'s, holds at any depth of arrays.
      this.visit(type.element?.(key) ?? type, item, mode, replace, depth + 1);
    }
  }
}

const isContainer = (value: object): boolean =>
  isArray(value) || isPlain(value) || isSet(value) || isMap(value);
