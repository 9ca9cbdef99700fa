import { type Dict, put } from '../../support/objects.js';

type Key = string | symbol;

/** The flags that Vue exposes on its proxies, for other libraries to read. */
interface VueFlags {
  __v_isReactive?: boolean;
  __v_isReadonly?: boolean;
  __v_raw?: Dict;
}

/** Returns the object behind a writable Vue proxy, or undefined for any other object. */
export function unwrapVueProxy(instance: object): Dict | undefined {
  const marks = instance as VueFlags;
  return marks.__v_isReactive && !marks.__v_isReadonly ? marks.__v_raw : undefined;
}

/**
 * A proxy of a reactive object, whose writes Vue does not notice until `replay`. A watcher may run on every write,
 * and must not see a patch that is then refused.
 */
export class QuietView {
  readonly view: Dict;
  /** Each written property's original descriptor. Undefined after `replay`. */
  private before: Map<Key, PropertyDescriptor | undefined> | undefined = new Map();

  constructor(
    readonly reactive: Dict,
    private readonly raw: Dict,
  ) {
    this.view = new Proxy(raw, {
      get: (_, key): unknown => (key === '__v_isReactive' ? false : Reflect.get(reactive, key)),
      set: (_, key, value, view) =>
        this.before ? Reflect.set(raw, key, value, view) : Reflect.set(reactive, key, value),
      defineProperty: (_, key, descriptor) =>
        Reflect.defineProperty(this.prepareWrite(key), key, descriptor),
      deleteProperty: (_, key) => Reflect.deleteProperty(this.prepareWrite(key), key),
    });
  }

  /** Reverts each write, and repeats it on the reactive object so that Vue notices. */
  replay(): void {
    const { raw, reactive, before } = this;
    this.before = undefined;
    for (const [key, old] of before ?? []) {
      const now = Reflect.getOwnPropertyDescriptor(raw, key);
      if (old?.get ?? now?.get) continue;
      if (old) Reflect.defineProperty(raw, key, old);
      else if (now?.enumerable) Reflect.deleteProperty(raw, key);
      else if (now) Reflect.set(raw, key, undefined);
      if (now) put(reactive, key as string, now.value);
      else Reflect.deleteProperty(reactive, key);
    }
  }

  private prepareWrite(key: Key): Dict {
    if (!this.before) return this.reactive;
    if (!this.before.has(key))
      this.before.set(key, Reflect.getOwnPropertyDescriptor(this.raw, key));
    return this.raw;
  }
}
