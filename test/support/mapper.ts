import { Mapper, MappingError } from 'embody';

declare const COMPILE: boolean;
declare const DIALECT: 'legacy-define' | 'legacy-assign' | 'standard';

/** How this jest project compiles decorators. */
export const dialect = DIALECT;

/** Compiled or walked, as this jest project says. */
export const mapper = new Mapper({ compile: COMPILE });

export function errorOf(work: () => unknown): MappingError {
  try {
    work();
  } catch (error) {
    if (error instanceof MappingError) return error;
    throw error;
  }
  throw new Error('expected a MappingError, but nothing was thrown');
}

/** The issues that `work` throws, each as "code at path". */
export const issuesOf = (work: () => unknown) =>
  errorOf(work).issues.map(({ code, path }) => `${code} at ${['$', ...path].join('.')}`);

export function deepFreeze<T>(value: T): T {
  if (typeof value === 'object' && value !== null && !ArrayBuffer.isView(value)) {
    Object.values(Object.freeze(value)).forEach(deepFreeze);
  }
  return value;
}
