import { type Converter, type Scope, wrap } from '../../engine/converter.js';
import { FAIL } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import type { Feature } from '../../metadata/feature.js';
import { type ClassRecord, type Declaration, ownRecords } from '../../metadata/store.js';
import { extra } from '../../support/extra.js';
import { callVia, resolveSource, withCoercions } from '../../types/coercions.js';
import type { Via } from '../../types/public.js';
import { indexedList } from './indexed-lists.js';
import { parseLooseDate } from './loose-dates.js';

/** The user's `@Coerce` functions on a field or a class, from top to bottom. */
export interface Coercions {
  /** From `@Coerce(From, via)`. */
  routes: [from: unknown, via: Via<never>][];
  /** From `@Coerce(fn)`: functions that run first on every given value. */
  prepare: Via<never>[];
}

export const declaredCoercions = extra<Declaration | ClassRecord, Coercions>();

/** Standard coercions, and the user's own on fields and on classes. */
export const coercionFeature: Feature = {
  name: 'coercion',
  services: { looseDate: parseLooseDate, indexedList },

  fieldType: (type, field) => withDeclaredCoercions(type, declaredCoercions.get(field)?.routes),

  classType(type, { target }) {
    // A class's coercions make instances of that class, so they are of no use to a subclass.
    const own = ownRecords(target).flatMap((record) => declaredCoercions.get(record) ?? []);
    const prepare = own.flatMap((each) => each.prepare);
    const routed = withDeclaredCoercions(
      type,
      own.flatMap((each) => each.routes),
    );
    if (prepare.length === 0) return routed;
    return wrap(routed, {
      prepares: true,
      inflater: (scope) =>
        withPrepareFunctions(scope.coerced ? [] : prepare, scope, routed.inflater(scope)),
    });
  },

  field(field) {
    const prepare = declaredCoercions.get(field.declared)?.prepare;
    if (!prepare?.length) return;
    field.isPrepared = true;
    field.layers.inflater.push((next) => withPrepareFunctions(prepare, field.scope, next));
  },
};

/** Wraps `type` with the coercions from `@Coerce(From, via)`. */
const withDeclaredCoercions = (type: Converter, routes: Coercions['routes'] = []) =>
  withCoercions(
    type,
    routes.map(([from, via]) => ({ from: resolveSource(from), via })),
  );

/** Returns a step that passes the value through `functions` in order, and then to `inflate`. */
const withPrepareFunctions = (functions: Via<never>[], scope: Scope, inflate: Step): Step =>
  functions.reduceRight<Step>((next, via) => {
    const prepare = callVia(via, scope);
    return (value, run, depth, parent, input) => {
      const result = prepare(value, run, depth, parent);
      return result === FAIL ? FAIL : next(result, run, depth, parent, input);
    };
  }, inflate);
