import type { Converter, Mode } from '../../engine/converter.js';
import { FAIL, type Run } from '../../engine/run.js';
import { isArray, isObject, isPlain } from '../../support/objects.js';
import { explainer } from './explain.js';
import { viewerOf } from './json-view.js';
import { judgeOf } from './judge.js';
import type { Schema, SchemaIndex } from './schema-index.js';

import type { Guard } from './variants.js';

export interface Validation {
  /** `type`, for values that fit every one of `schemas`. */
  guard(schemas: Schema[], type: Converter): Converter;
  /** The first of `routes` whose guards a valid value fits. */
  choose<R extends { guards: Guard[] }>(
    routes: R[],
    value: unknown,
    mode: Mode,
    run: Run,
    depth: number,
  ): R | undefined;
}

export function validationOf(index: SchemaIndex): Validation {
  const judge = judgeOf(index);
  const explain = explainer(index, judge);
  const fits = (guards: Guard[], json: unknown, run?: Run) =>
    guards.every((guard) =>
      typeof guard === 'function' ? guard(json) : judge(guard, json, run).length === 0,
    );
  /** Runs that are inside a value that Ajv has passed, and whether that value was pure JSON. */
  const passed = new Map<Run, { pure: boolean }>();

  return {
    guard: (schemas, type) => ({
      ...type,
      inline: undefined,
      is: (value) =>
        isObject(value)
          ? !isPlain(value) && !isArray(value) && type.is(value)
          : fits(schemas, value),
      inflater(scope) {
        const inflate = type.inflater(scope);
        if (scope.partial) return inflate;
        const view = viewerOf(scope.mode.plain);
        return (value, run, depth, parent) => {
          if (passed.has(run)) return inflate(value, run, depth, parent);
          const json = view(value, run, depth);
          if (json === FAIL || schemas.some((schema) => explain(schema, json, run, depth)))
            return FAIL;
          passed.set(run, { pure: json === value });
          try {
            return inflate(value, run, depth, parent);
          } finally {
            passed.delete(run);
          }
        };
      },
    }),
    choose(routes, value, mode, run, depth) {
      const json = passed.get(run)?.pure ? value : viewerOf(mode.plain)(value, run, depth);
      return routes.find(({ guards }) => fits(guards, json, run));
    },
  };
}
