import type { Converter, Mode } from '../../engine/converter.js';
import { Form, formOf } from '../../engine/form.js';
import type { Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { ownSchema, type SchemaScope } from '../../features/json-schema/scope.js';
import { isBytes } from '../../features/text/decode.js';
import { cached } from '../../support/cache.js';
import { type Dict, hasFields, isArray, isPlain } from '../../support/objects.js';
import { unknown } from '../../types/unknown.js';
import { deflaterOf } from './json-view.js';
import type { Validation } from './validation.js';
import { type Guard, typeNames } from './variants.js';

/** By form of value: what may become of it, if it fits the guards. Filled in before first use. */
export type Routes = Map<number, { guards: Guard[]; type: Converter }[]>;

/** A type that hands each value to the route that it fits, and passes it through if there is none. */
export function routed(
  routes: Routes,
  forms: number,
  name: string,
  validation: Validation,
): Converter {
  const typesFor = (form: number) => [...new Set(routes.get(form)?.map(({ type }) => type))];

  /** Gives the function that chooses among the routes of one form. */
  function amongSeveral(form: number) {
    // Where branches overlap, one that gives a class or a date is the better answer.
    const shaped = routes.get(form)!.filter(({ type }) => type !== unknown);
    return (value: unknown, mode: Mode, run: Run, depth: number) =>
      validation.choose(shaped, value, mode, run, depth)?.type;
  }

  function describe(scope: SchemaScope): Dict {
    const anyOf = typeNames(forms).flatMap((type) => {
      const types = typesFor(Form[type]);
      return types.length === 0 || types.includes(unknown)
        ? { type }
        : types.map((each) => scope.schemaOf(each));
    });
    return anyOf.length > 1 ? { anyOf } : (anyOf[0] ?? { not: {} });
  }

  const self: Converter = {
    kind: 'unknown',
    choice: true,
    expected: forms === Form.any ? 'a value' : `a value of type ${typeNames(forms).join(' or ')}`,
    is: (value) => !isPlain(value) && !isArray(value) && !isBytes(value),
    forms: () => forms,
    inflater({ mode }) {
      const steps = new Map<number, Step>();
      function stepFor(form: number): Step {
        const [only, other] = typesFor(form);
        if (!other) return only && only !== unknown ? only.inflater({ mode }) : (value) => value;
        const typeFor = amongSeveral(form);
        const made = new Map<Converter, Step>();
        return (value, run, depth, parent) => {
          const type = typeFor(value, mode, run, depth);
          if (!type) return value;
          return cached(made, type, () => type.inflater({ mode }))(value, run, depth, parent);
        };
      }
      return (value, run, depth, parent) => {
        const isData = !isPlain(value) && hasFields(value) && !mode.typeOfInstance(value);
        const form = isData ? Form.object : formOf(value);
        return cached(steps, form, () => stepFor(form))(value, run, depth, parent);
      };
    },
    deflater: ({ mode }) => deflaterOf(mode),

    alternatives: () => [...typesFor(Form.object), ...typesFor(Form.array)],
    choose(json, scope, run, depth = 0) {
      const [only, other] = typesFor(formOf(json));
      const type = other ? run && amongSeveral(formOf(json))(json, scope.mode, run, depth) : only;
      return type && { type, scope: { mode: scope.mode } };
    },
  };
  ownSchema.set(self, (scope) => {
    // A list or a map may hold itself, and then needs a name as a class has.
    const holds = [...typesFor(Form.array), ...typesFor(Form.object)].some(
      (type) => type !== unknown && !type.target,
    );
    return holds ? scope.define(self, name, () => describe(scope)) : describe(scope);
  });
  return self;
}
