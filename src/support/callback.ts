/** A function whose parameters may be annotated more narrowly than we can know them. */
export type Callback<A extends unknown[], R = unknown> = { method(...args: A): R }['method'];
