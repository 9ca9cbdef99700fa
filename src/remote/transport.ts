import { refuse } from '../support/errors.js';

/** The way to wherever the properties are held. */
export interface Transport {
  /** Gives a property's value as text. */
  get(name: string): Promise<string>;
  /** Sets a property from text. */
  set(name: string, text: string): Promise<unknown>;
}

/** A reply longer than this is taken to be endless. */
export const MAX_REPLY_BYTES = 2 ** 20;

/** Runs tasks one at a time, in the order of the calls, whatever becomes of the earlier ones. */
export function queue(): <T>(task: () => Promise<T>) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return (task) => {
    const result = last.then(task);
    last = result.catch(() => {});
    return result;
  };
}

/** A timer fires at once for a delay that it cannot hold. */
export function checkTimeout(timeout: number): void {
  const fits = timeout > 0 && timeout < 2 ** 31;
  refuse(
    'The transport',
    fits ? [] : ['timeout must be a number of milliseconds, above 0 and below 2^31'],
    'made',
  );
}

export function decodeReply(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new Error('the reply is not valid UTF-8');
  }
}
