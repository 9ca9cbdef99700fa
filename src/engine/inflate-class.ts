import { type Dict, hasFields, isPlain } from '../support/objects.js';
import { anObjectOf } from './expectation.js';
import { refuseIfFrozen } from './frozen.js';
import { FieldInflater } from './inflate-field.js';
import type { InflateParts } from './parts.js';
import type { AfterStep, ClassProgram, Inflation, Receiver } from './program.js';
import { FAIL, type Run } from './run.js';
import { services } from './services.js';
import type { Step } from './step.js';

/**
 * Returns the step that inflates a JSON object: it constructs the receiver, fills each field, and
 * finishes. The step is compiled where possible.
 */
export function classInflater(
  program: ClassProgram,
  receiver: Receiver,
  inflation: Inflation,
): Step {
  const parts = makeInflateParts(program, receiver, inflation);
  return (
    services.fastPaths?.inflater(parts, () => makeWalkingInflater(parts)) ??
    makeWalkingInflater(parts)
  );
}

/** Returns the inflater that loops over the fields, and uses no generated code. */
function makeWalkingInflater({ fields, bypass, start, finish, resume }: InflateParts): Step {
  return (value, run, depth) => {
    const early = bypass(value, run, depth);
    if (early !== undefined) return early;
    const input = value as Dict;
    const mark = run.issues.length;
    const self = start(run);
    try {
      for (let index = 0; index < fields.length; index++) {
        if (fields[index]!.fill(self, input, run, depth)) continue;
        return resume(index)(self, input, run, depth, mark);
      }
    } catch (cause) {
      throw refuseIfFrozen(cause, self);
    }
    return finish ? finish(self, input, run, depth, mark) : self;
  };
}

/** Builds the pieces that the walked and the compiled inflater share. */
function makeInflateParts(
  program: ClassProgram,
  receiver: Receiver,
  inflation: Inflation,
): InflateParts {
  const { target, refuseConstructor } = program;
  const { construct, fromDraft } = inflation;
  const fields = program.fields.map(
    (field) =>
      services.fastPaths?.fieldInflater(field, receiver) ?? new FieldInflater(field, receiver),
  );
  const defaults = fields.filter(({ hasDefault }) => hasDefault);
  // A default that reads the instance comes after those that do not.
  defaults.sort((a, b) => +a.field.defaultReadsSelf - +b.field.defaultReadsSelf);
  const check = chainAll(inflation.checks);
  const complete = chainUntilFalse(inflation.completions);

  function bypass(value: unknown, run: Run, depth: number): unknown {
    if (!isPlain(value)) {
      if (receiver !== 'partial' && value instanceof target) return value;
      if (!hasFields(value)) return run.mismatch(depth, anObjectOf(program.name), value);
    }
    return depth >= run.maxDepth ? run.atLimit(value, depth) : undefined;
  }

  function newInstance(): Dict {
    try {
      return new (target as unknown as new () => Dict)();
    } catch (cause) {
      return refuseConstructor(cause);
    }
  }

  /** Runs the class's checks after a field has failed, so that one call finds every issue. */
  function checkAndFail(
    self: Dict,
    input: Dict,
    run: Run,
    depth: number,
    mark: number,
  ): typeof FAIL {
    check?.(self, input, run, depth, mark);
    run.shouldStop(input, depth);
    return FAIL;
  }

  function finish(filled: Dict, input: Dict, run: Run, depth: number, mark: number): unknown {
    for (let index = 0; index < defaults.length; index++) {
      if (defaults[index]!.fillDefault(filled, input, run, depth)) continue;
      return checkAndFail(filled, input, run, depth, mark);
    }
    return afterDefaults(filled, input, run, depth, mark);
  }

  function afterDefaults(filled: Dict, input: Dict, run: Run, depth: number, mark: number) {
    const self = fromDraft ? fromDraft(filled, input, run, depth) : filled;
    if (self === FAIL) return FAIL;
    const isWhole = !check || check(self, input, run, depth, mark);
    // An instance with issues is still returned if it is usable, so that its owner's checks can run.
    if (run.issues.length > mark) return run.shouldStop(input, depth) || !isWhole ? FAIL : self;
    return !complete || complete(self, input, run, depth, mark) ? self : FAIL;
  }

  const resume: InflateParts['resume'] = (failed) => (self, input, run, depth, mark) => {
    run.blame(fields[failed]!.field, depth);
    if (run.shouldStop(input, depth)) return FAIL;
    for (let index = failed + 1; index < fields.length; index++) {
      if (fields[index]!.fill(self, input, run, depth)) continue;
      run.blame(fields[index]!.field, depth);
      if (run.shouldStop(input, depth)) return FAIL;
    }
    return checkAndFail(self, input, run, depth, mark);
  };

  const start = construct ?? (receiver === 'instance' ? newInstance : () => ({}));
  const needsFinish = defaults.length > 0 || fromDraft || check || complete;
  return {
    program,
    fields,
    defaults,
    receiver,
    inflation,
    bypass,
    start,
    finish: needsFinish ? finish : undefined,
    afterDefaults,
    resume,
  };
}

// Steps are chained, and not looped over, so that compiled code can inline each.

/** Combines steps into one that runs them all, and returns true if all of them did. */
function chainAll([step, ...others]: AfterStep[]): AfterStep | undefined {
  if (!step || others.length === 0) return step;
  const next = chainAll(others)!;
  return (self, input, run, depth, mark) => {
    const passed = step(self, input, run, depth, mark);
    return next(self, input, run, depth, mark) && passed;
  };
}

/** Combines steps into one that stops at the first to return false. */
function chainUntilFalse([step, ...others]: AfterStep[]): AfterStep | undefined {
  if (!step || others.length === 0) return step;
  const next = chainUntilFalse(others)!;
  return (self, input, run, depth, mark) =>
    step(self, input, run, depth, mark) && next(self, input, run, depth, mark);
}
