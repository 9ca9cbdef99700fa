import { type Dict, put } from '../../support/objects.js';

type Key = string | symbol;

/** Vue's own marks, which every library that works with it reads. */
interface Reactive {
  __v_isReactive?: boolean;
  __v_isReadonly?: boolean;
  __v_raw?: Dict;
}

/** The object behind one of Vue's writable proxies. */
export function rawOf(instance: object): Dict | undefined {
  const marks = instance as Reactive;
  return marks.__v_isReactive && !marks.__v_isReadonly ? marks.__v_raw : undefined;
}

/**
 * A watcher may run at every write, and must not see a patch that is then refused. So a patch writes
 * through a view that Vue does not notice, and tells it once all has gone well.
 */
export class QuietView {
  readonly view: Dict;
  /** What each property was before its first write. Undefined once Vue has been told. */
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
        Reflect.defineProperty(this.noting(key), key, descriptor),
      deleteProperty: (_, key) => Reflect.deleteProperty(this.noting(key), key),
    });
  }

  /** Takes each write back, and makes it again where Vue sees it. */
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

  private noting(key: Key): Dict {
    if (!this.before) return this.reactive;
    if (!this.before.has(key))
      this.before.set(key, Reflect.getOwnPropertyDescriptor(this.raw, key));
    return this.raw;
  }
}
