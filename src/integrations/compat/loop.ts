/** Input chooses the keys and the options, so only a loop that keeps coming is worth compiling. */
const RUNS_BEFORE_COMPILING = 16;

export interface Loop<Run> {
  run: Run;
}

/** A loop that is walked at first, and compiled once it has run often, if that is allowed. */
export function loop<Args extends unknown[]>(
  walk: (...args: Args) => void,
  compile: () => ((...args: Args) => void) | undefined,
): Loop<(...args: Args) => void> {
  let runs = 0;
  const result = {
    run: (...args: Args) => {
      if (++runs === RUNS_BEFORE_COMPILING) result.run = compile() ?? walk;
      walk(...args);
    },
  };
  return result;
}
