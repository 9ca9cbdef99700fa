import type { Converter, Mode } from '../../engine/converter.js';
import { FAIL, type Run } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import {
  classOf,
  type Dict,
  isArray,
  isMap,
  isObject,
  isPlain,
  isSet,
  put,
  tagOf,
} from '../../support/objects.js';
import { copyExtraDigits } from '../../types/exact-dates.js';
import { opaque } from '../../types/stand-ins.js';
import { typeOfValue } from '../../types/type-of-value.js';
import type { Copying } from '../edits/copy-instance.js';
import { spellings } from '../text/exact-numbers.js';
import { type ClassCopier, classCopierLookup } from './class-copiers.js';
import { reportLostState } from './lost-state.js';

/** Makes one deep copy. An object that is met twice is copied once, so sharing and cycles are kept. */
export class Copier implements Copying {
  /** Each object's copy. It is `FAIL` while a constructor waits for the object's fields. */
  readonly copies = new Map<object, unknown>();
  /** True if anything that was copied may hold a reference. */
  hasReferences = false;
  /** The originals whose copies are to be frozen, once they are complete. */
  private readonly frozen: object[] = [];
  /** The originals whose copies may have lost private state, with the getters that would show it. */
  private readonly withPrivateState: [Dict, readonly string[]][] = [];
  private readonly copierOf: (value: object) => ClassCopier | null;

  constructor(
    readonly run: Run,
    readonly mode: Mode,
  ) {
    this.copierOf = classCopierLookup(mode);
  }

  /**
   * Returns a deep copy of a value. Primitives, references and instances of unknown classes are
   * shared.
   */
  copy(given: Converter, value: unknown, depth: number): unknown {
    if (!isObject(value) || this.run.isTooDeep) return value;
    const type = typeOfValue(given, value);
    // References are redirected later, once it is known which objects were copied.
    this.hasReferences ||= !!type.refers;
    if (type.refers) return value;
    const known = this.copies.get(value);
    if (known === FAIL) return this.run.fail(depth, 'cycle', CREATE_CYCLE, { reason: 'object' });
    if (known) return known;
    if (depth >= this.run.settings.maxDepth) return this.run.tooDeep(value, depth);

    const isEncoded = type.converts === 'codec' && !type.transparent;
    const copier = isEncoded ? null : this.copierOf(value);
    if (copier?.boundClass.plan.options.immutable || isFrozen(value)) this.frozen.push(value);
    if (isEncoded) return this.recordCopy(value, this.copyThroughCodec(type, value, depth));
    if (!copier)
      return this.copyContainer(type, value, depth) ?? this.recordCopy(value, copyBuiltIn(value));
    if (copier.stateGetters.length > 0) this.withPrivateState.push([value, copier.stateGetters]);
    this.hasReferences ||= copier.holdsReferences;
    return copier.copy(this, value, depth);
  }

  recordCopy<T>(original: object, copy: T): T {
    this.copies.set(original, copy);
    return copy;
  }

  /** Reports private state that a copy has lost. Call it last, since a getter may read any object. */
  reportAllLostState(): void {
    for (const [self, keys] of this.withPrivateState) {
      const copy = this.copies.get(self);
      if (isObject(copy)) reportLostState(keys, self, copy, this.run);
    }
  }

  /** Freezes the copy of each object that is frozen or immutable. */
  freezeCopies(): void {
    for (const original of this.frozen) Object.freeze(this.copies.get(original));
  }

  /** Copies a codec's value by encoding and decoding it. If that fails, returns the value itself. */
  private copyThroughCodec(type: Converter, value: object, depth: number): unknown {
    const { run } = this;
    const mode = this.mode.during({ byKey: true, trusted: true });
    const { result } = run.trial(() => {
      const wire = this.copy(type.parts![0]!, type.unwrap!(value, run, depth), depth);
      return wire === FAIL ? FAIL : type.inflater({ mode })(wire, run, depth);
    });
    return result === FAIL ? value : result;
  }

  /** Copies an array, a Set, a Map or a plain object. Returns undefined for any other value. */
  private copyContainer(type: Converter, value: Dict, depth: number): object | undefined {
    const copyAt = (key: unknown, item: unknown) => {
      if (!isObject(item)) return item;
      this.run.path[depth] = key as string;
      return this.copy(this.typeAt(type, key as string), item, depth + 1);
    };
    if (isArray(value)) {
      const list = this.recordCopy<unknown[]>(value, []);
      for (let index = 0; index < value.length; index++) list.push(copyAt(index, value[index]));
      return copyNumberSpellings(list, value);
    }
    if (isSet(value)) {
      const set = this.recordCopy(value, new Set());
      for (const [index, item] of [...value].entries()) set.add(copyAt(index, item));
      return set;
    }
    if (isMap(value)) {
      const map = this.recordCopy(value, new Map());
      for (const [key, item] of value)
        map.set(this.copy(opaque, key, depth + 1), copyAt(key, item));
      return map;
    }
    if (!isPlain(value)) return undefined;
    const copy = this.recordCopy<Dict>(value, {});
    for (const key of Object.keys(value)) put(copy, key, copyAt(key, value[key]));
    return copyNumberSpellings(copy, value);
  }

  /** Returns the type of what a container or a partial object holds under `key`. */
  private typeAt(holder: Converter, key: string): Converter {
    if (!holder.partial) return holder.element?.(key) ?? opaque;
    return (
      bindClass(holder.target!, this.mode).fields.find((field) => field.key === key)?.type ?? opaque
    );
  }
}

const CREATE_CYCLE = 'this object contains itself, so its create option cannot be given its fields';

/**
 * True if the value is frozen. An empty typed array does not count, since no other could be frozen.
 */
const isFrozen = (value: object) => Object.isFrozen(value) && !ArrayBuffer.isView(value);

/**
 * Gives `copy` the original's record of how its numbers were written in JSON text, and returns it.
 */
function copyNumberSpellings(copy: object, original: object): object {
  const spelled = spellings.get(original);
  if (spelled) spellings.define(copy, spelled);
  return copy;
}

/**
 * Copies a typed array, a Date, a URL or a RegExp. Returns any other object as it is, since it may
 * have state that cannot be seen.
 */
function copyBuiltIn(value: object): object {
  if (ArrayBuffer.isView(value) && 'slice' in value) return Uint8Array.prototype.slice.call(value);
  if (!['Date', 'URL', 'RegExp'].includes(tagOf(value))) return value;
  const copy = new (classOf(value) as new (from: object) => object)(value);
  copyExtraDigits(value, copy);
  return copy;
}
