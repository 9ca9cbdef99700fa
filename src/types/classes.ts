import type { Converter } from '../engine/converter.js';
import { Form } from '../engine/form.js';
import { type Run, runExtra } from '../engine/run.js';
import type { Class } from '../support/objects.js';

/** A class as a type. Its rules come from its plan, which depends on the mode. */
export const classType = (target: Class): Converter => ({
  kind: 'class',
  expected: `an object (${target.name})`,
  target,
  is: (value) => value instanceof target,
  forms: (mode) => mode.classType(target).forms(mode),
  inflater: (scope) => scope.mode.classType(target).inflater(scope),
  deflater: (scope) => scope.mode.classType(target).deflater(scope),
  inner: (_, mode) => mode.classType(target),
});

const checkedPartials = /* @__PURE__ */ runExtra<Set<unknown>>();

/** Lets this run take a partial object as finished, although it cannot be told from JSON. */
export function markChecked<T>(partial: T, run: Run): T {
  checkedPartials.set(run, (checkedPartials.get(run) ?? new Set()).add(partial));
  return partial;
}

export const partialOf = (type: Converter): Converter => ({
  ...type,
  kind: 'partial',
  partial: true,
  // Its keys are property names, which JSON may also hold, so it is never taken as finished.
  is: () => false,
  forms: () => Form.object,
  inflater(scope) {
    const inflate = type.inflater({ ...scope, partial: true, coerced: true });
    return (value, run, depth, parent) =>
      checkedPartials.get(run)?.has(value) ? value : inflate(value, run, depth, parent);
  },
  deflater: (scope) => type.deflater({ ...scope, partial: true }),
});
