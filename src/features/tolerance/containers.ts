import type { Converter, Scope } from '../../engine/converter.js';
import { AN_ARRAY, AN_OBJECT } from '../../engine/expectation.js';
import { OMITTED } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { isArray, isMap, isPlain } from '../../support/objects.js';
import { refusesNull, warnOf } from './warnings.js';

/** Makes a container's inflater that reads null as empty, and drops each null that its elements do not take. */
export function tolerantContainer(
  element: Converter,
  empty: object,
  make: (element: Converter) => Step,
): Step {
  const inflate = make({ ...element, inflater: (scope) => elementInflater(element, scope) });
  const wanted = isArray(empty) ? AN_ARRAY : AN_OBJECT;
  return (value, run, depth, parent) => {
    if (value !== null) return dropOmittedElements(inflate(value, run, depth, parent));
    warnOf(run.trial(() => run.mismatch(depth, wanted, null)).issues, run);
    return inflate(empty, run, depth, parent);
  };
}

/** Makes an element's inflater that returns `OMITTED` for a refused null. It is removed later, so that the others keep their paths. */
function elementInflater(element: Converter, scope: Scope): Step {
  const inflate = element.inflater(scope);
  return (value, run, depth, parent) => {
    if (value !== null) return inflate(value, run, depth, parent);
    const outcome = run.trial(() => inflate(value, run, depth, parent));
    if (!refusesNull(outcome, depth)) return run.accept(outcome);
    warnOf(outcome.issues, run);
    return OMITTED;
  };
}

function dropOmittedElements(made: unknown): unknown {
  const isKept = ([, item]: [unknown, unknown]) => item !== OMITTED;
  if (isArray(made)) return made.filter((item) => item !== OMITTED);
  if (isMap(made)) return new Map([...made].filter(isKept));
  return isPlain(made) ? Object.fromEntries(Object.entries(made).filter(isKept)) : made;
}
