import { MappingError } from 'embody';

/** The result of `work`, or undefined if it is refused. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof MappingError) return undefined;
    throw error;
  }
}
