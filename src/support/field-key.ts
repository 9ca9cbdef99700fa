/** The names of an instance's properties, methods aside. */
export type FieldKey<T> = {
  [K in keyof T & string]-?: unknown extends T[K] ? K
    : NonNullable<T[K]> extends (...args: never[]) => unknown ? never
    : K;
}[keyof T & string]; // prettier-ignore
