import type { Class } from '../support/objects.js';
import { type Converter, Form } from './converter.js';

/** A class as a type. Its rules come from its plan, which depends on the mode. */
export const classType = (target: Class): Converter => ({
  kind: 'class',
  expected: `an object (${target.name})`,
  target,
  is: (value) => value instanceof target,
  forms: (mode) => mode.model(target).forms(mode),
  inflater: (scope) => scope.mode.model(target).inflater(scope),
  deflater: (scope) => scope.mode.model(target).deflater(scope),
  schema: (scope) => scope.mode.model(target).schema(scope),
  inner: (_, mode) => mode.model(target),
});

export const partialOf = (type: Converter): Converter => ({
  ...type,
  kind: 'partial',
  // Its keys are property names, which JSON may also hold, so it is never taken as finished.
  is: () => false,
  forms: () => Form.object,
  inflater: (scope) => type.inflater({ ...scope, partial: true, coerced: true }),
  deflater: (scope) => type.deflater({ ...scope, partial: true }),
  schema: (scope) => type.schema({ ...scope, partial: true, coerced: true }),
});
