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
import { opaque } from '../../types/stand-ins.js';
import { typeOfValue } from '../../types/type-of-value.js';
import type { Copying } from '../edits/copy-instance.js';
import { spellings } from '../text/exact-numbers.js';
import { type ClassCopier, classCopiersIn } from './class-copiers.js';
import { reportLostState } from './lost-state.js';

/** Makes one deep copy. An object that is met twice is copied once, so sharing and cycles are kept. */
export class Copier implements Copying {
  /** Each object's copy. It is `FAIL` while a constructor waits for the object's fields. */
  readonly copies = new Map<object, unknown>();
  /** Something that was copied may hold a reference. */
  hasReferences = false;
  /** The originals whose copies are to be frozen, once they are complete. */
  private readonly frozen: object[] = [];
  /** The originals that may have state which their copies have lost, and the getters that would show it. */
  private readonly doubtful: [Dict, readonly string[]][] = [];
  private readonly copierOf: (value: object) => ClassCopier | null;

  constructor(
    readonly run: Run,
    readonly mode: Mode,
  ) {
    this.copierOf = classCopiersIn(mode);
  }

  copy(given: Converter, value: unknown, depth: number): unknown {
    if (!isObject(value) || this.run.isTooDeep) return value;
    const type = typeOfValue(given, value);
    // A reference is pointed at its object's copy once it is known whether there is one.
    this.hasReferences ||= !!type.refers;
    if (type.refers) return value;
    const known = this.copies.get(value);
    if (known === FAIL) return this.run.fail(depth, 'cycle', CREATE_CYCLE, { reason: 'object' });
    if (known) return known;
    if (depth >= this.run.settings.maxDepth) return this.run.tooDeep(value, depth);

    const isEncoded = type.converts === 'codec' && !type.transparent;
    const copier = isEncoded ? null : this.copierOf(value);
    if (copier?.boundClass.plan.options.immutable || isFrozen(value)) this.frozen.push(value);
    if (isEncoded) return this.note(value, this.throughCodec(type, value, depth));
    if (!copier)
      return this.copyContainer(type, value, depth) ?? this.note(value, copyOfLeaf(value));
    if (copier.stateGetters.length > 0) this.doubtful.push([value, copier.stateGetters]);
    this.hasReferences ||= copier.holdsReferences;
    return copier.copy(this, value, depth);
  }

  note<T>(original: object, copy: T): T {
    this.copies.set(original, copy);
    return copy;
  }

  /** Reports private state that a copy has lost. A getter may read any object, so all must be copied first. */
  checkCopies(): void {
    for (const [self, keys] of this.doubtful) {
      const copy = this.copies.get(self);
      if (isObject(copy)) reportLostState(keys, self, copy, this.run);
    }
  }

  /** Freezes the copy of each object that is frozen or immutable. */
  freezeCopies(): void {
    for (const original of this.frozen) Object.freeze(this.copies.get(original));
  }

  /** Only the codec knows how to make another of its values. If it cannot, the value is shared. */
  private throughCodec(type: Converter, value: object, depth: number): unknown {
    const { run } = this;
    const mode = this.mode.during({ byKey: true, trusted: true });
    const { result } = run.trial(() => {
      const wire = this.copy(type.parts![0]!, type.unwrap!(value, run, depth), depth);
      return wire === FAIL ? FAIL : type.inflater({ mode })(wire, run, depth);
    });
    return result === FAIL ? value : result;
  }

  private copyContainer(type: Converter, value: Dict, depth: number): object | undefined {
    const copyAt = (key: unknown, item: unknown) => {
      if (!isObject(item)) return item;
      this.run.path[depth] = key as string;
      return this.copy(this.typeAt(type, key as string), item, depth + 1);
    };
    if (isArray(value)) {
      const list = this.note<unknown[]>(value, []);
      for (let index = 0; index < value.length; index++) list.push(copyAt(index, value[index]));
      return withSpellings(list, value);
    }
    if (isSet(value)) {
      const set = this.note(value, new Set());
      for (const [index, item] of [...value].entries()) set.add(copyAt(index, item));
      return set;
    }
    if (isMap(value)) {
      const map = this.note(value, new Map());
      for (const [key, item] of value)
        map.set(this.copy(opaque, key, depth + 1), copyAt(key, item));
      return map;
    }
    if (!isPlain(value)) return undefined;
    const copy = this.note<Dict>(value, {});
    for (const key of Object.keys(value)) put(copy, key, copyAt(key, value[key]));
    return withSpellings(copy, value);
  }

  private typeAt(holder: Converter, key: string): Converter {
    if (!holder.partial) return holder.element?.(key) ?? opaque;
    return (
      bindClass(holder.target!, this.mode).fields.find((field) => field.key === key)?.type ?? opaque
    );
  }
}

const CREATE_CYCLE = 'this object contains itself, so its create option cannot be given its fields';

/** An empty typed array may count as frozen, although no other can be. */
const isFrozen = (value: object) => Object.isFrozen(value) && !ArrayBuffer.isView(value);

/** Gives a copy the original's record of how its numbers were spelled. */
function withSpellings(copy: object, original: object): object {
  const spelled = spellings.get(original);
  if (spelled) spellings.define(copy, spelled);
  return copy;
}

/** An instance of any other class may have state that cannot be seen, so it is shared. */
function copyOfLeaf(value: object): object {
  if (ArrayBuffer.isView(value) && 'slice' in value) return Uint8Array.prototype.slice.call(value);
  const isBuiltIn = ['Date', 'URL', 'RegExp'].includes(tagOf(value));
  return isBuiltIn ? new (classOf(value) as new (from: object) => object)(value) : value;
}
