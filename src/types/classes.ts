import type { Converter } from '../engine/converter.js';
import { Form } from '../engine/form.js';
import { type Class, isPlain } from '../support/objects.js';
import { isMarkedFinished } from './finished-places.js';
import { invalid } from './stand-ins.js';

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
      isMarkedFinished(run, depth) && isPlain(value) ? value : inflate(value, run, depth, parent);
  },
  deflater: (scope) => type.deflater({ ...scope, partial: true }),
});

export const isWholeClass = ({ target, partial }: Converter): boolean => !!target && !partial;

/** Stands for a type of this name that was given something other than a class. */
export const notAClass = (name: string, { problem, expected }: Converter): Converter =>
  invalid(problem ?? `${name} takes classes, not ${expected}. For other types write t.union(A, B)`);
