/** Something that one feature keeps on a record that all share. A spread copy carries it along. */
export interface Extra<Holder, T> {
  get(holder: Holder): T | undefined;
  set(holder: Holder, value: T | undefined): void;
}

export function extra<Holder extends object, T>(): Extra<Holder, T> {
  const key = Symbol('extra');
  return {
    get: (holder) => (holder as Record<symbol, T>)[key],
    set(holder, value) {
      (holder as Record<symbol, unknown>)[key] = value;
    },
  };
}
