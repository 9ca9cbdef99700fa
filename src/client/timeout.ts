import type { Check } from '../catalog/option.js';

/** The longest delay for `setTimeout`. With a longer one it fires at once. */
const MAX_DELAY = 2 ** 31 - 1;

export const mustBeTimeout: Check = (value) =>
  !(typeof value === 'number' && value > 0) && 'a number of milliseconds, more than 0';

/** Combines signals into one that aborts when any of them does. */
export function anySignal(...given: (AbortSignal | null | undefined)[]): AbortSignal | undefined {
  const signals = given.filter((signal) => !!signal);
  return signals.length > 1 ? AbortSignal.any(signals) : signals[0];
}

/**
 * Runs `work` with a time limit. When that is up, it aborts the signal and rejects, whether or not
 * `work` heeds the signal. Unlike `AbortSignal.timeout` it stops with the work, so a stream may go on.
 */
export async function withTimeout<T>(
  call: string,
  timeout: number | undefined,
  work: (signal?: AbortSignal) => Promise<T>,
): Promise<T> {
  if (timeout === undefined || timeout > MAX_DELAY) return work();
  const controller = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const expiry = new Promise<never>((_, reject) => {
    timer = setTimeout(() => {
      const reason = new DOMException(`${call} timed out after ${timeout} ms`, 'TimeoutError');
      controller.abort(reason);
      reject(reason);
    }, timeout);
  });
  try {
    return await Promise.race([work(controller.signal), expiry]);
  } finally {
    clearTimeout(timer);
  }
}
