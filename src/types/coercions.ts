import {
  type Converter,
  deferred,
  FAIL,
  Form,
  formOf,
  type Scope,
  type Step,
  wrap,
} from './converter.js';
import type { CoercionContext, Via } from './public.js';

export interface Coercion {
  from: Converter;
  via: Via<never>;
}

const callVia =
  (via: Via<never>, scope: Scope): Step =>
  (value, run, depth, parent) =>
    run.call<CoercionContext>(via, value, depth, 'coercion', {
      field: scope.field!,
      parent,
      path: run.path.slice(0, depth),
      context: run.settings.context,
    });

/** Is every value of `inner` a finished value of `outer`? It says no when it cannot tell. */
function covers(outer: Converter, inner: Converter): boolean {
  const [part] = inner.parts ?? [];
  if (outer.kind === 'unknown' || (outer.kind === 'number' && inner.kind === 'int')) return true;
  if (outer === inner) return !outer.parts || !['coerce', 'codec'].includes(outer.kind);
  if (inner.values && !outer.parts) return inner.values.every((value) => outer.is(value));
  if (inner.kind === 'refine') return covers(outer, part!);
  if (['union', 'nullable'].includes(outer.kind)) return outer.parts!.some((p) => covers(p, inner));
  const sameContainer = outer.kind === inner.kind && ['array', 'record'].includes(outer.kind);
  return sameContainer && covers(outer.parts![0]!, part!);
}

function unreachable(type: Converter, coercions: Coercion[]): string | undefined {
  for (const [index, { from, via }] of coercions.entries()) {
    const subject = `the coercion from ${from.expected}`;
    if (typeof via !== 'function')
      return `${subject} needs a function: @Coerce(From, (value) => …)`;
    // A Date, say, is finished, but the text of one is not.
    const passesAsIs = (part: Converter): boolean =>
      !!(part.inline ?? part.parts?.every(passesAsIs));
    if (passesAsIs(from) && covers(type, from)) {
      return `${subject} could never run, since such a value is kept as it is. To change every value, write @Coerce((value) => …)`;
    }
    if (coercions.slice(0, index).some((earlier) => covers(earlier.from, from))) {
      return `${subject} could never run, since an earlier one takes its values. Put it first, or remove it`;
    }
  }
  return undefined;
}

/** `type`, also reached from other types by the user's functions. */
export function withCoercions(type: Converter, coercions: Coercion[]): Converter {
  if (coercions.length === 0) return type;
  const sources = coercions.map(({ from }) => from);

  function inflater(scope: Scope): Step {
    const inflate = type.inflater(scope);
    if (scope.coerced) return inflate;
    const { mode, field } = scope;
    const keep = deferred(() => type.inflater({ ...scope, finished: true }));
    const finish = deferred(() => type.inflater({ ...scope, coerce: false, coerced: true }));
    const routes = coercions.map(({ from, via }) => ({
      from,
      forms: from.forms(mode),
      read: from.inflater({ mode: mode.with({ lossless: false }), field }),
      convert: callVia(via, scope),
    }));
    return (value, run, depth, parent) => {
      const form = formOf(value);
      if (form === Form.any && type.is(value)) return keep(value, run, depth, parent);
      for (const { from, forms, read, convert } of routes) {
        if (!(forms & form)) continue;
        const fit = run.trial(() => read(value, run, depth, parent));
        if (run.trail) return run.accept(fit);
        if (fit.issues.length > 0) continue;
        if (form !== Form.any && type.is(value)) return keep(value, run, depth, parent);
        // A long integer in JSON text is a bigint, which a function of numbers does not expect.
        const result = convert(from.kind === 'number' ? fit.result : value, run, depth, parent);
        return result === FAIL ? FAIL : finish(result, run, depth, parent);
      }
      return inflate(value, run, depth, parent);
    };
  }

  const formsOf = (types: Converter[], mode: Scope['mode']) =>
    types.reduce((all, part) => all | part.forms(mode), 0);

  return wrap('coerce', type, {
    parts: [type, ...sources],
    problem: unreachable(type, coercions),
    forms: (mode) => formsOf([type, ...sources], mode),
    inflater,
    schema: (scope) =>
      scope.output || scope.coerced
        ? type.schema(scope)
        : { anyOf: [type, ...sources].map((part) => part.schema(scope)) },
    // JSON that a coercion may have reshaped has no known structure.
    inner: (json, mode) =>
      json !== undefined && formsOf(sources, mode) & formOf(json) ? undefined : type,
  });
}

/** `inflate`, after functions that see every given value first. */
export const prepared = (functions: Via<never>[], scope: Scope, inflate: Step): Step =>
  functions.reduceRight<Step>((next, via) => {
    const prepare = callVia(via, scope);
    return (value, run, depth, parent) => {
      const result = prepare(value, run, depth, parent);
      return result === FAIL ? FAIL : next(result, run, depth, parent);
    };
  }, inflate);
