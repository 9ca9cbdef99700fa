/** The root that each type last had, since most programs use a type under one mode. */
export interface LastRoots {
  get<T>(type: object): T | undefined;
  set(type: object, root: unknown): void;
}

export let lastRoots: LastRoots | undefined;

/** It is handed in, so that a small bundle can do without it. */
export function useLastRoots(given: LastRoots): void {
  lastRoots = given;
}
