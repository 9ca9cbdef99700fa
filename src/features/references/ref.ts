import { mustBeFunction, mustBeString, type OptionTable } from '../../catalog/option.js';
import type { Converter, Mode, Scope } from '../../engine/converter.js';
import { anObjectOf } from '../../engine/expectation.js';
import { FAIL } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { install } from '../../metadata/feature.js';
import { planOf } from '../../metadata/make-plan.js';
import { isWritten } from '../../metadata/visibility.js';
import type { Callback } from '../../support/callback.js';
import { quote } from '../../support/excerpt.js';
import type { FieldKey } from '../../support/field-key.js';
import { type AnyClass, type Class, type Dict, get, isPlain } from '../../support/objects.js';
import type { Infer, Type } from '../../types/public.js';
import { makeType, problemsOf, resolve } from '../../types/resolve.js';
import { invalid } from '../../types/stand-ins.js';
import { invalidOptions } from '../../types/type-options.js';
import { withSchema } from '../json-schema/scope.js';
import { referencesFeature } from './feature.js';
import { linkers } from './linker.js';
import {
  idFieldOf,
  idTypeOf,
  type Reference,
  referenceOf,
  resolveExternalId,
} from './reference.js';

/** The options of `t.ref`. */
export interface RefOptions<T> {
  /** The property that holds the id. The default is `'id'`. */
  by?: FieldKey<T>;
  /** Finds an object that the document does not hold. `context` is the call's option of that name. */
  resolve?: Callback<[id: unknown, context: unknown], T | null | undefined>;
}

const OPTIONS: OptionTable<RefOptions<object>> = {
  by: { check: mustBeString },
  resolve: { check: mustBeFunction },
};

/**
 * A reference: an id in JSON, which inflates to the object that has that id in the same document.
 */
export function ref<T extends object>(
  target: Class<T> | (() => Class<T>),
  options?: RefOptions<NoInfer<T>>,
): Type<T>;
/** A reference to a class whose constructor is not public. */
export function ref<S extends AnyClass | (() => AnyClass)>(
  target: S,
  options?: RefOptions<NoInfer<Infer<S>>>,
): Type<Infer<S>>;
export function ref(target: unknown, options: object = {}): Type {
  install(referencesFeature);
  const { by = 'id', resolve: find } = options as RefOptions<Dict>;
  return makeType(() => {
    const mistake = invalidOptions('t.ref', options, OPTIONS);
    if (mistake) return mistake;
    const type = resolve(target);
    const [problem] = problemsOf(type);
    if (problem) return invalid(problem);
    if (!type.target || type.partial) return invalid(`t.ref takes a class, not ${type.expected}`);
    const field = planOf(type.target).byKey.get(by);
    if (!field?.mapped || !isWritten(field)) {
      return invalid(
        `t.ref needs an id that is always written, and ${type.target.name} has no such field ${quote(by)}. Write t.ref(() => ${type.target.name}, { by: 'code' })`,
      );
    }
    return makeReferenceType({ target: type.target, by, find });
  });
}

function makeReferenceType(reference: Reference): Converter {
  const { target } = reference;
  const idType = (mode: Mode) => idTypeOf(reference, mode);
  const type: Converter = {
    kind: 'wrapper',
    refers: true,
    expected: `the id of ${target.name}`,
    is: (value) => value instanceof target,
    forms: (mode) => idType(mode).forms(mode),
    inflater: (scope) => makeReferenceInflater(reference, scope),
    deflater: (scope) => makeReferenceDeflater(reference, scope),
    choose: (_, scope) => ({ type: idType(scope.mode), scope }),
  };
  referenceOf.set(type, reference);
  return withSchema(type, (scope) => scope.schemaOf(idType(scope.mode)));
}

/**
 * Makes the step that inflates an id: to a stand-in while a document is being linked, and otherwise
 * to what `resolve` returns. An instance passes unchanged.
 */
function makeReferenceInflater(reference: Reference, scope: Scope): Step {
  const coerce = scope.coerce || idFieldOf(reference, scope.mode).scope.coerce;
  const inflateId = idTypeOf(reference, scope.mode).inflater({ ...scope, coerce });
  return (value, run, depth, parent) => {
    if (value instanceof reference.target) return value;
    const id = inflateId(value, run, depth, parent);
    if (id === FAIL) return FAIL;
    const linker = linkers.get(run);
    return linker
      ? linker.makeStandIn(reference, id, depth)
      : resolveExternalId(reference, id, run, depth);
  };
}

/** Makes the step that deflates an object to its id. */
function makeReferenceDeflater(reference: Reference, scope: Scope): Step {
  const { target, by } = reference;
  const deflateId = idTypeOf(reference, scope.mode).deflater(scope);
  return (value, run, depth) => {
    if (!(value instanceof target) && !isPlain(value)) {
      return run.mismatch(depth, anObjectOf(target.name), value);
    }
    const id = run.attempt(depth, 'coercion', () => get(value as Dict, by));
    if (id == null)
      return run.fail(depth, 'missing', `this ${target.name} has no ${by} to refer to`, {
        expected: 'value',
      });
    return id === FAIL ? FAIL : deflateId(id, run, depth);
  };
}
