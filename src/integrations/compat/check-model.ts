import type { ValidatorOptions } from 'class-validator';
import { inflateAndWait } from '../../calls/awaiting.js';
import { perform, type Result, resultOf } from '../../calls/perform.js';
import { rootOf } from '../../calls/root.js';
import type { Mode } from '../../engine/converter.js';
import { Pending } from '../../engine/pending.js';
import type { Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { checkInstances } from '../../features/rules/check-instances.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { entriesOf } from '../../support/entries.js';
import { classOf, type Dict, isObject } from '../../support/objects.js';
import { ruleSettings } from './model-settings.js';

/** `validate` is not told which groups of fields were read, so it looks at them all. */
const mayBeInput = ({ declared }: BoundField) => declared.input !== false;

/** An instance may have been filled by hand, so `validate` checks its types as well as its rules. */
function checkTypes(root: Dict, mode: Mode, run: Run): void {
  const seen = new Set<object>();

  function visit(value: unknown, depth: number): void {
    if (!isObject(value) || seen.has(value) || depth >= run.maxDepth) return;
    seen.add(value);
    for (const [key, item] of entriesOf(value) ?? []) visit(item, run.enter(depth, [key]));
    if (!mode.typeOfInstance(value)) return;
    for (const field of bindClass(classOf(value), mode).fields) {
      if (mayBeInput(field)) visitField(field, value, depth);
    }
  }

  function visitField(field: BoundField, self: Dict, depth: number): void {
    const value = field.access.peek(self);
    if (value instanceof Pending) return;
    if (value === undefined) {
      if (field.reads && field.required) field.reportMissing({}, run, depth);
      return;
    }
    const inner = run.enter(depth, field.names[0]!);
    if (field.type.is(value)) return visit(value, inner);
    // The deflater says just what is wrong, and where.
    run.secret = field.secret;
    field.step('deflater')(value, run, inner, self);
    run.secret = false;
  }

  visit(root, 0);
}

/** Checks an instance of a model. Gives a promise only if it `waits`, and a rule made it. */
export function checkModel(
  instance: Dict,
  options: ValidatorOptions | undefined,
  waits: boolean,
): Result<unknown> | Promise<Result<unknown>> {
  const settings = ruleSettings(options);
  const { mode } = settings;
  const check: Step = (_, run) => {
    checkTypes(instance, mode, run);
    if (run.issues.length === 0) checkInstances(instance, { mode, follows: mayBeInput }, run, 0);
  };
  if (!waits) return resultOf(() => perform(check, instance, settings));
  return inflateAndWait({ ...rootOf(classOf(instance), mode), inflate: check }, instance, settings);
}
