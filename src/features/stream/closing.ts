import type { Source } from './sources.js';

/**
 * Patches a generator so that its `return` and `throw` close the source at once. The built-in ones
 * skip cleanup before the first item, and queue behind a `next` that is waiting for the source.
 */
export function closeSourceOnExit<T, End>(
  generator: AsyncGenerator<T, End, undefined>,
  source: Source,
): AsyncGenerator<T, End, undefined> {
  const { next, return: finish, throw: raise } = generator;
  let isStarted = false;
  let waiting = 0;
  let isClosed = false;

  const settle = (result: IteratorResult<T, End>) => {
    waiting--;
    return isClosed ? ({ done: true, value: undefined } as IteratorResult<T, End>) : result;
  };
  // Ignore errors once we have closed the source, such as that its text is cut off.
  const settleError = (error: unknown) => {
    if (isClosed) return settle({ done: true, value: undefined as End });
    waiting--;
    throw error;
  };

  /** Closes the source, unless the generator is paused between items and so will do that itself. */
  function close(): void {
    if (isClosed || (isStarted && waiting === 0)) return;
    isClosed = true;
    source.close();
  }

  return Object.assign(generator, {
    next() {
      isStarted = true;
      waiting++;
      return next.call(generator).then(settle, settleError);
    },
    return(value: End) {
      close();
      const finished = finish.call(generator, value);
      if (waiting === 0) return finished;
      // A source that cannot be interrupted must not hold the caller up.
      finished.catch(() => {});
      return Promise.resolve({ done: true as const, value });
    },
    throw(error: Error) {
      close();
      const raised = raise.call(generator, error);
      if (waiting === 0) return raised;
      raised.catch(() => {});
      return Promise.reject(error);
    },
  });
}
