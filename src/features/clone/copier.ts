import { type Converter, isMappedInstance, type Mode } from '../../engine/converter.js';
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
import { type Copying, copyInstance } from '../edits/copy-instance.js';
import { spellings } from '../text/exact-numbers.js';
import { reportLostState } from './lost-state.js';

/** Makes one deep copy. An object that is met twice is copied once, so sharing and cycles are kept. */
export class Copier implements Copying {
  /** Each object's copy. It is `FAIL` while a constructor waits for the object's fields. */
  readonly copies = new Map<object, unknown>();

  constructor(
    readonly run: Run,
    readonly mode: Mode,
  ) {}

  copy(given: Converter, value: unknown, depth: number): unknown {
    if (!isObject(value) || this.run.isTooDeep) return value;
    const type = typeOfValue(given, value);
    // A reference is pointed at its object's copy once it is known whether there is one.
    if (type.refers) return value;
    const known = this.copies.get(value);
    if (known === FAIL) return this.run.fail(depth, 'cycle', CREATE_CYCLE, { reason: 'object' });
    if (known) return known;
    if (depth >= this.run.settings.maxDepth) return this.run.tooDeep(value, depth);

    if (type.converts === 'codec' && !type.transparent)
      return this.note(value, this.throughCodec(type, value, depth));
    if (this.mode.typeOfInstance(value)) return copyInstance(this, value, depth);
    return this.copyContainer(type, value, depth) ?? this.note(value, copyOfLeaf(value));
  }

  note<T>(original: object, copy: T): T {
    this.copies.set(original, copy);
    return copy;
  }

  /** Reports private state that a copy has lost. A getter may read any object, so all must be copied first. */
  checkCopies(): void {
    for (const [each, copy] of this.copies) {
      if (!isMappedInstance(each, this.mode) || each === copy) continue;
      const boundClass = bindClass(classOf(each), this.mode);
      if (boundClass.plan.options.args) reportLostState(boundClass, each, copy as Dict, this.run);
    }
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
      this.run.path[depth] = key as string;
      return this.copy(this.typeAt(type, key as string), item, depth + 1);
    };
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
    if (!isArray(value) && !isPlain(value)) return undefined;

    const copy = this.note(value, (isArray(value) ? [] : {}) as Dict);
    for (const key of isArray(value) ? value.keys() : Object.keys(value)) {
      put(copy, key as string, copyAt(key, value[key]));
    }
    const spelled = spellings.get(value);
    if (spelled) spellings.define(copy, spelled);
    return copy;
  }

  private typeAt(holder: Converter, key: string): Converter {
    if (!holder.partial) return holder.element?.(key) ?? opaque;
    return (
      bindClass(holder.target!, this.mode).fields.find((field) => field.key === key)?.type ?? opaque
    );
  }
}

const CREATE_CYCLE = 'this object contains itself, so its create option cannot be given its fields';

/** An instance of any other class may have state that cannot be seen, so it is shared. */
function copyOfLeaf(value: object): object {
  if (ArrayBuffer.isView(value) && 'slice' in value) return Uint8Array.prototype.slice.call(value);
  const isBuiltIn = ['Date', 'URL', 'RegExp'].includes(tagOf(value));
  return isBuiltIn ? new (classOf(value) as new (from: object) => object)(value) : value;
}
