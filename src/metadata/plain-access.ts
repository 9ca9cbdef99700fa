import type { FieldAccess } from '../engine/program.js';
import { type Dict, get, put } from '../support/objects.js';

/** A field that is a data property, or a getter and setter of the class's own. */
export class PlainAccess implements FieldAccess {
  readonly storesTo: string | undefined;
  readonly callsSetter: string | undefined;

  constructor(
    private readonly key: string,
    readonly runsCode: boolean,
  ) {
    this.storesTo = runsCode ? undefined : key;
    this.callsSetter = runsCode ? key : undefined;
  }

  peek(self: Dict): unknown {
    return get(self, this.key);
  }

  given(self: Dict): unknown {
    return get(self, this.key);
  }

  store(self: Dict, value: unknown): void {
    put(self, this.key, value);
  }

  replace(self: Dict, value: unknown): void {
    // MobX has made the property an accessor, which must stay.
    const isRemoved =
      value === undefined &&
      !this.runsCode &&
      !Object.getOwnPropertyDescriptor(self, this.key)?.set;
    if (isRemoved) delete self[this.key];
    else put(self, this.key, value);
  }
}
