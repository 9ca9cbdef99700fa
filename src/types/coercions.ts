import {
  type Converter,
  formsOfAll,
  holdsCodec,
  membersOf,
  type Scope,
  trialScope,
  wrap,
} from '../engine/converter.js';
import { AN_OBJECT } from '../engine/expectation.js';
import { Form, formOf } from '../engine/form.js';
import { FAIL, type Run } from '../engine/run.js';
import { services } from '../engine/services.js';
import { deferred, type Step } from '../engine/step.js';
import { isMap, isPlain } from '../support/objects.js';
import { arrayOf } from './lists.js';
import { type Miss, noteNearMiss } from './near-miss.js';
import { number } from './numbers.js';
import type { CoercionContext, FieldInfo, Via } from './public.js';
import { resolve } from './resolve.js';
import { noteRewrite, rewritten } from './rewrites.js';
import { opaque } from './stand-ins.js';
import { checkDepth } from './tree-walker.js';

export interface Coercion {
  from: Converter;
  via: Via<never>;
}

// A coercion's `From` is only tested, so these two need no more than that.
const anyElement: Converter = { ...opaque, inflater: () => checkDepth };
const anyObject = wrap(anyElement, {
  kind: 'record',
  container: 'json',
  expected: 'an object',
  is: isPlain,
  forms: () => Form.object,
  inflater: () => (value, run, depth) =>
    isPlain(value) || isMap(value)
      ? checkDepth(value, run, depth)
      : run.mismatch(depth, AN_OBJECT, value),
});

/** As `resolve`, for the `From` of a coercion, where any array or any object is clear enough. */
export function resolveSource(spec: unknown): Converter {
  if (spec === Object) return anyObject;
  return spec === Array ? arrayOf(anyElement) : resolve(spec);
}

/** A step that calls a coercion of the user's, with its context. */
export const callVia =
  (via: Via<never>, scope: Scope): Step =>
  (value, run, depth, parent) => {
    const made = run.call<CoercionContext>(via, value, depth, 'coercion', {
      field: scope.field?.info as FieldInfo,
      parent,
      path: run.pathTo(depth),
      context: run.settings.context,
    });
    if (scope.mode.options.dryRun && made !== FAIL) noteRewrite(run, depth, value, made);
    return made;
  };

function problemWith(type: Converter, coercions: Coercion[]): string | undefined {
  const sources = coercions.map(({ from }) => from);
  for (const [index, { from, via }] of coercions.entries()) {
    const problem =
      typeof via === 'function'
        ? services.whyUnreachable?.(type, from, sources.slice(0, index))
        : 'needs a function: @Coerce(From, (value) => …)';
    if (problem) return `the coercion from ${from.expected} ${problem}`;
  }
  return undefined;
}

/** A coercion, with the steps that test a value for it and that convert one. */
interface Route {
  from: Converter;
  forms: number;
  test: Step;
  convert: Step;
}

function routesOf(coercions: Coercion[], scope: Scope): Route[] {
  const { mode, field } = scope;
  // Under `tolerant`, nearly any object would fit a class.
  const strict = mode.options.tolerant && { tolerant: false };
  const testing = mode.during({ dryRun: true, force: true, ...strict });
  return coercions.map(({ from, via }) => ({
    from,
    forms: from.forms(mode),
    test: from.inflater({ mode: testing, field }),
    convert: callVia(via, scope),
  }));
}

/**
 * The first route whose `From` a value fits, or at which the depth limit was met, with that test's
 * outcome. The routes that were tried in vain are added to `misses`.
 */
function findRoute(
  routes: Route[],
  value: unknown,
  run: Run,
  depth: number,
  parent?: object,
  misses?: Miss[],
) {
  const form = formOf(value);
  for (const route of routes) {
    if (!(route.forms & form)) continue;
    const fit = run.trial(() => route.test(value, run, depth, parent));
    if (fit.issues.length === 0 || run.isTooDeep) return { route, fit };
    misses?.push({ from: route.from, issues: fit.issues });
  }
  return undefined;
}

function coercingInflater(type: Converter, coercions: Coercion[], scope: Scope): Step {
  const inflate = type.inflater(scope);
  if (scope.coerced) return inflate;
  const keep = deferred(() => type.inflater({ ...scope, finished: true }));
  const finish = deferred(() => type.inflater({ ...scope, own: true, coerced: true }));
  // Input for a codec may only look finished.
  const isSelfEvident = scope.own || !holdsCodec(type);
  const routes = routesOf(coercions, scope);
  const hasSecrets = () => membersOf(type, scope.mode).some(({ secret }) => secret);

  return (value, run, depth, parent) => {
    const form = formOf(value);
    if (form === Form.any && type.is(value)) return keep(value, run, depth, parent);
    const misses: Miss[] | undefined = form === Form.object ? [] : undefined;
    const found = findRoute(routes, value, run, depth, parent, misses);
    if (!found) {
      const mark = run.issues.length;
      const result = inflate(value, run, depth, parent);
      if (misses && run.issues.length > mark) noteNearMiss(misses, run, mark, hasSecrets());
      return result;
    }
    const { route, fit } = found;
    if (run.isTooDeep) return run.accept(fit);
    // Only the checks that are still out matter, since the inflated value is thrown away.
    run.accept({ ...fit, tasks: fit.tasks.filter(({ laterIssue }) => !!laterIssue) });
    if (form !== Form.any && isSelfEvident && type.is(value))
      return keep(value, run, depth, parent);
    // A long integer in JSON text is a bigint, which a function of numbers does not expect.
    const given = route.from === number ? fit.result : rewritten(value, depth, fit.tasks);
    const result = route.convert(given, run, depth, parent);
    return result === FAIL ? FAIL : finish(result, run, depth, parent);
  };
}

/** `type`, also reached from other types by the user's functions. */
export function withCoercions(type: Converter, coercions: Coercion[]): Converter {
  if (coercions.length === 0) return type;
  const sources = coercions.map(({ from }) => from);
  const parts = [type, ...sources];
  return wrap(type, {
    kind: 'coerce',
    converts: 'coercion',
    parts,
    problem: problemWith(type, coercions),
    forms: (mode) => formsOfAll(parts, mode),
    inflater: (scope) => coercingInflater(type, coercions, scope),
    choose(json, scope, run, depth = 0) {
      const mayFit =
        json !== undefined && !scope.coerced && formsOfAll(sources, scope.mode) & formOf(json);
      const fits = (trial: Run) =>
        findRoute(routesOf(coercions, trialScope(scope)), json, trial, depth);
      return mayFit && (!run || fits(run)) ? undefined : { type, scope };
    },
  });
}
