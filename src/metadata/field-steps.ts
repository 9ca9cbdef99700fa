import type { Scope } from '../engine/converter.js';
import { Form } from '../engine/form.js';
import type { FieldProgram, ValueOrigin } from '../engine/program.js';
import type { Step } from '../engine/step.js';
import { isNullable } from '../types/nullable.js';
import { ADD_COERCE } from '../types/scalars.js';
import type { Declaration } from './store.js';

interface BlankRules extends FieldProgram {
  readonly declared: Declaration;
  readonly dropsBlanks: boolean;
}

/** The standard coercions that depend on the field and not on its type: `""` and null as blanks. */
export function withBlanks(
  field: BlankRules,
  scope: Scope,
  inflate: Step,
  origin: ValueOrigin,
): Step {
  const { type } = field;
  const forms = type.forms(scope.mode);
  // In an array, null is all that can keep the place of an absent value.
  const nullIsAbsent =
    typeof field.names[0]!.at(-1) === 'number' || scope.mode.options.nullIsAbsent;
  const dropsBlanks = field.dropsBlanks && !scope.own;
  const isBlank = (value: unknown) =>
    value === '' ? dropsBlanks || !(forms & Form.empty) : value === null && !(forms & Form.null);

  /** What a blank stands for: undefined for an absent key, null, or else itself. */
  function meaningOf(blank: unknown): unknown {
    // A list with a default is not quite optional, so null still gives it the empty list.
    const isEmptied = blank === null && type.container && !nullIsAbsent;
    // In an update, a blank is the only way for a form to clear the field.
    if (blank === '' && field.declared.inUpdate && isNullable(type)) return null;
    if (field.optional || (!isEmptied && !field.required)) return undefined;
    if (blank !== '') return blank;
    return forms & Form.null ? null : dropsBlanks ? undefined : blank;
  }

  return (value, run, depth, parent, input) => {
    if (value === undefined && !type.takesAbsent) return undefined;
    const meaning = isBlank(value) ? meaningOf(value) : value;
    if (Object.is(meaning, value)) return inflate(value, run, depth, parent, input);
    // A default of "" is a value if a codec takes it, since there is nothing else to fall back on.
    if (origin === 'default' && scope.coerce && value === '' && forms & Form.string) {
      const outcome = run.trial(() => inflate(value, run, depth, parent, input));
      if (outcome.issues.length === 0) return run.accept(outcome);
    }
    // The type reads that null as any other, since a codec converts it and a refinement tests it.
    if (scope.coerce && meaning === null) return inflate(null, run, depth, parent, input);
    if (scope.coerce || (nullIsAbsent && value === null)) return undefined;
    const outcome = run.trial(() => inflate(value, run, depth, parent, input));
    if (outcome.issues[0]?.code !== 'type') return run.accept(outcome);
    return run.mismatch(depth, type, value, ADD_COERCE);
  };
}

/** `step`, with no value echoed in its issues. */
export const secretly =
  (step: Step): Step =>
  (value, run, depth, parent, input) => {
    const { secret } = run;
    run.secret = true;
    const result = step(value, run, depth, parent, input);
    run.secret = secret;
    return result;
  };
