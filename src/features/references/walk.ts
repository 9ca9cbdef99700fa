import type { Converter, Mode } from '../../engine/converter.js';
import { Pending } from '../../engine/pending.js';
import type { Run } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { entriesOf } from '../../support/entries.js';
import { hiddenSlot } from '../../support/hidden-slot.js';
import {
  classOf,
  type Dict,
  get,
  isArray,
  isMap,
  isObject,
  isSet,
  put,
} from '../../support/objects.js';
import { opaque } from '../../types/stand-ins.js';
import { typeOfValue } from '../../types/type-of-value.js';
import { type Reference, referenceOf } from './reference.js';

/** Puts another value in the place of one. */
export type Replace = (value: unknown) => void;

export interface Visitor {
  /** An instance that the tree holds, and does not only refer to. */
  instance?(self: Dict, model: BoundClass, depth: number): void;
  reference?(reference: Reference, value: object, replace: Replace, depth: number): void;
  /** Is this field to be read, although it is lazy? */
  forces?(field: BoundField): boolean;
}

/** On an object that stands in for another until the document is whole. */
export const standIns = hiddenSlot<{ reference: Reference; isReplaced: boolean }>();

/** Goes through a finished value by its types, and keeps the run's path on the way. */
export class GraphWalker {
  private readonly seen = new Set<object>();

  constructor(
    private readonly run: Run,
    private readonly visitor: Visitor,
  ) {}

  walk(given: Converter, value: unknown, mode: Mode, replace: Replace, depth: number): void {
    if (!isObject(value)) return;
    const type = typeOfValue(given, value);
    const reference = standIns.get(value)?.reference ?? referenceOf.get(type);
    if (reference) return this.visitor.reference?.(reference, value, replace, depth);
    if (type.anything || this.seen.has(value) || depth > this.run.settings.maxDepth) return;
    this.seen.add(value);
    if (type.element) this.walkElements(type, value, mode, depth);
    else if (type.partial) this.walkPartial(bindClass(type.target!, mode), value, depth);
    else if (mode.typeOfInstance(value))
      this.walkInstance(bindClass(classOf(value), mode), value, depth);
  }

  private walkInstance(model: BoundClass, self: Dict, depth: number): void {
    const { run } = this;
    this.visitor.instance?.(self, model, depth);
    for (const field of model.fields) {
      if (!field.mapped || field.computed || field.type.primitive) continue;
      const inner = run.enter(depth, field.names[0]!);
      const replace: Replace = (value) => field.access.replace(self, value, run.settings);
      this.walkField(field, () => this.contentOf(field, self, inner), replace, inner);
    }
  }

  private walkPartial({ fields }: BoundClass, values: Dict, depth: number): void {
    for (const field of fields) {
      const replace: Replace = (value) => put(values, field.key, value);
      this.walkField(
        field,
        () => get(values, field.key),
        replace,
        this.run.enter(depth, field.names[0]!),
      );
    }
  }

  private walkField(field: BoundField, read: () => unknown, replace: Replace, depth: number): void {
    const { run } = this;
    const { secret } = run;
    run.secret ||= field.secret;
    this.walk(field.type, read(), field.scope.mode, replace, depth);
    run.secret = secret;
  }

  private contentOf(field: BoundField, self: Dict, depth: number): unknown {
    const content = field.access.peek(self);
    if (!(content instanceof Pending)) return content;
    if (content.raw === undefined || !this.visitor.forces?.(field)) return undefined;
    return this.run.attempt(depth, 'coercion', () => get(self, field.key));
  }

  private walkElements(type: Converter, container: Dict, mode: Mode, depth: number): void {
    if (isSet(container)) return this.walkSet(type, container, mode, depth);
    for (const [key, item] of entriesOf(container) ?? Object.entries(container)) {
      const replace: Replace = (value) =>
        isMap(container) ? container.set(key, value) : put(container, key as string, value);
      this.run.path[depth] = isArray(container) ? key : String(key);
      this.walk(type.element!(key) ?? opaque, item, mode, replace, depth + 1);
    }
  }

  /** A Set's element can only be replaced by filling it anew, which is done once for them all. */
  private walkSet(type: Converter, set: Set<unknown>, mode: Mode, depth: number): void {
    const items = [...set];
    let isWalking = true;
    let isChanged = false;

    function refill(): void {
      set.clear();
      for (const item of items) set.add(item);
    }

    for (const [index, item] of items.entries()) {
      const replace: Replace = (value) => {
        items[index] = value;
        isChanged = true;
        if (!isWalking) refill();
      };
      this.run.path[depth] = index;
      this.walk(type.element!(index)!, item, mode, replace, depth + 1);
    }
    isWalking = false;
    if (isChanged) refill();
  }
}
