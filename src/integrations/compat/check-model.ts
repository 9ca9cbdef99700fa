import type { ValidatorOptions } from 'class-validator';
import { inflateAndWait } from '../../calls/awaiting.js';
import { InstanceWalker } from '../../calls/instance-walker.js';
import { perform, type Result, resultOf } from '../../calls/perform.js';
import { rootOf } from '../../calls/root.js';
import type { Mode } from '../../engine/converter.js';
import { Pending } from '../../engine/pending.js';
import type { Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { checkInstances } from '../../features/rules/check-instances.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { classOf, type Dict } from '../../support/objects.js';
import { opaque } from '../../types/stand-ins.js';
import { ruleSettings } from './model-settings.js';

/** `validate` is not told which groups of fields were read, so it looks at them all. */
const follows = ({ isInput }: BoundField) => isInput;

/** An instance may have been filled by hand, so `validate` checks its types as well as its rules. */
function checkTypes(root: Dict, mode: Mode, run: Run): void {
  const walker = new InstanceWalker(run, {
    follows,
    field(field, content, { self, receiver, depth }, walkContent) {
      if (content instanceof Pending) return;
      if (content === undefined) {
        const isMissing = receiver === 'instance' && field.reads && field.required;
        return isMissing ? field.reportMissing({}, run, depth) : undefined;
      }
      const mark = run.issues.length;
      // The deflater says just what is wrong, and where.
      if (!field.type.is(content)) {
        field.step('deflater')(content, run, run.enter(depth, field.names[0]!), self);
      }
      if (run.issues.length === mark) walkContent();
    },
  });
  walker.walk(opaque, root, mode.during({ validates: true }), 0);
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
    if (run.issues.length === 0) checkInstances(instance, { mode, follows }, run, 0);
  };
  if (!waits) return resultOf(() => perform(check, instance, settings));
  return inflateAndWait({ ...rootOf(classOf(instance), mode), inflate: check }, instance, settings);
}
