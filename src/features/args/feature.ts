import type { ModelOptions } from '../../catalog/catalog.js';
import { argumentKeysOf, isArgument } from '../../metadata/arguments.js';
import type { Feature } from '../../metadata/feature.js';
import type { PlanDraft } from '../../metadata/plan.js';
import { classRecord, type Declaration, optionsOf, ownRecords } from '../../metadata/store.js';
import { quote } from '../../support/excerpt.js';
import { type Class, type Dict, isArray } from '../../support/objects.js';
import { argsLine } from '../../support/parameters.js';
import { declareTable, type Fields } from '../define-class/field-table.js';
import { problemsWithParameters } from './parameters.js';

declare module '../../engine/services.js' {
  interface Services {
    /** Declares the fields of a table in a class's `args`. */
    declareArguments(target: Class, table: Dict): void;
  }
}

/**
 * The `args` option: declares and checks the fields that a constructor takes. The model feature
 * calls the constructor.
 */
export const argsFeature: Feature = {
  name: 'args',
  services: { declareArguments: declareArgumentTable },

  plan(draft) {
    const options = optionsOf(draft.target);
    if (!options.args) return;
    draft.problems.push(...problemsWithArgs(draft, options));
    if (!isArray(options.args)) moveKeysToFront(draft.declarations, argumentKeysOf(options));
  },

  checkField(field, plan, problems) {
    if (!plan.options.args || !isArgument(plan, field)) return;
    if (field.lazy)
      problems.push(
        'the constructor needs its value, so it cannot be lazy. Take it out of args, or make it eager',
      );
  },
};

/** Declares the fields of a table given as `args`. One that also has a decorator is a problem. */
function declareArgumentTable(target: Class, table: Dict): void {
  const isDecorated = (key: string) => ownRecords(target).some(({ fields }) => fields.has(key));
  for (const key of Object.keys(table).filter(isDecorated)) {
    classRecord(target).problems.push(
      `${key}: it is decorated, and declared in args too. Keep one, or write args: ['${key}']`,
    );
  }
  declareTable(target, table as Fields);
}

/**
 * Moves the declarations of `keys` to the front, since parameter properties come first in an
 * instance.
 */
function moveKeysToFront(declarations: Map<string, Declaration>, keys: readonly string[]): void {
  for (const [key, declaration] of [...declarations].filter(([key]) => !keys.includes(key))) {
    declarations.delete(key);
    declarations.set(key, declaration);
  }
}

/**
 * Returns the mistakes in `args`: repeated names, unknown fields, or a mismatch with the
 * constructor.
 */
function problemsWithArgs({ target, declarations }: PlanDraft, options: ModelOptions): string[] {
  const keys = argumentKeysOf(options);
  const problems = keys.flatMap((key, index) => {
    if (keys.indexOf(key) < index) return `args has ${quote(key)} twice. Keep one`;
    if (declarations.has(key)) return [];
    return `args names ${quote(key)}, which is no field. Decorate it, or write ${argsLine([...keys])}`;
  });
  return options.create
    ? problems
    : [...problems, ...problemsWithParameters(target, keys, declarations)];
}
