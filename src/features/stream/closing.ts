import type { Source } from './sources.js';

/**
 * A generator's own `return` and `throw` do nothing before its first item, and wait in line behind a
 * `next` that is waiting for the source. These close the source at once.
 */
export function closingAtOnce<T, End>(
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
  // What a source that we have closed then says, as that its text is cut off, is of no interest.
  const settleError = (error: unknown) => {
    if (isClosed) return settle({ done: true, value: undefined as End });
    waiting--;
    throw error;
  };

  /** Between two items, the generator closes the source by itself. */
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
