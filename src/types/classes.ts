import type { Converter, Scope } from '../engine/converter.js';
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
  choose: (_, scope) => ({ type: scope.mode.classType(target), scope }),
});

export const partialOf = (type: Converter): Converter => ({
  ...type,
  kind: 'partial',
  partial: true,
  // Its keys are property names, which JSON may also hold, so it is never taken as finished.
  is: () => false,
  forms: () => Form.object,
  inflater(scope) {
    const inflate = type.inflater(partialScope(scope));
    return (value, run, depth, parent) =>
      isMarkedFinished(run, depth) && isPlain(value) ? value : inflate(value, run, depth, parent);
  },
  deflater: (scope) => type.deflater({ ...scope, partial: true }),
  choose: (_, scope) => ({ type, scope: partialScope(scope) }),
});

/** A class's own coercions are written for whole documents, so they are off for a partial one. */
export const partialScope = (scope: Scope): Scope => ({ ...scope, partial: true, coerced: true });

export const isWholeClass = ({ target, partial }: Converter): boolean => !!target && !partial;

/** Stands for a type of this name that was given something other than a class. */
export function notAClass(name: string, { problem, expected, transparent }: Converter): Converter {
  const what = transparent
    ? `${transparent.name}, which is transparent. Give it a class to lie in`
    : `${expected}. For other types write t.union(A, B)`;
  return invalid(problem ?? `${name} takes classes, not ${what}`);
}
