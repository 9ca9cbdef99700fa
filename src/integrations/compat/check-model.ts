import type { ValidatorOptions } from 'class-validator';
import { inflateAndWait } from '../../calls/awaiting.js';
import { InstanceWalker } from '../../calls/instance-walker.js';
import { perform, type Result, resultOf } from '../../calls/perform.js';
import { type Root, rootInflater, rootOf } from '../../calls/root.js';
import { defaults, settingsOf } from '../../calls/settings.js';
import type { Mode } from '../../engine/converter.js';
import { Pending } from '../../engine/pending.js';
import type { Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { checkInstances } from '../../features/rules/check-instances.js';
import { applyCustomMessages } from '../../features/rules/own-messages.js';
import { isUnlisted } from '../../features/rules/sent-keys.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { receptionOf } from '../../support/details.js';
import type { Class, Dict } from '../../support/objects.js';
import { opaque } from '../../types/stand-ins.js';
import { ruleSettings } from './model-settings.js';
import { type Origin, origins } from './origins.js';

/** `validate` is not told which groups of fields were read, so it looks at them all. */
const follows = ({ isInput }: BoundField) => isInput;

/** An instance may have been filled by hand, so `validate` checks its types as well as its rules. */
function checkTypes(root: Dict, mode: Mode, run: Run): void {
  const walker = new InstanceWalker(run, {
    follows,
    field(field, content, { self, receiver, depth }, walkContent) {
      if (content instanceof Pending) return;
      const mark = run.issues.length;
      const inner = run.enter(depth, field.names[0]!);
      if (content === undefined) {
        if (receiver === 'instance' && field.reads && field.required)
          field.reportMissing({}, run, depth);
      } else if (!field.type.is(content)) {
        // The deflater says just what is wrong, and where.
        field.step('deflater')(content, run, inner, self);
      }
      if (run.issues.length === mark) walkContent();
      else applyCustomMessages(field, self, content, run, inner, mark);
    },
  });
  walker.walk(opaque, root, mode.during({ validates: true }), 0);
}

/** Checks an instance of a model. Gives a promise only if it `waits`, and a rule made it. */
export function checkModel(
  model: Class,
  instance: Dict,
  options: ValidatorOptions = {},
  waits: boolean,
): Result<unknown> | Promise<Result<unknown>> {
  const origin = origins.get(instance);
  const base = origin?.refusal
    ? origin.settings
    : settingsOf(defaults, { messages: origin?.settings.messages });
  const settings = ruleSettings(options, base);
  const root = rootOf(model, settings.mode);
  const check: Step = (_, run) => {
    if (origin?.refusal) checkAgain(origin, root, run);
    // NestJS validates any other value, such as an array, with the class as its `constructor`.
    else if (!(instance instanceof model))
      run.fail(0, 'type', `expected ${root.type.expected}`, {
        expected: 'object',
        ...receptionOf(instance),
      });
    else checkInstance(instance, settings.mode, run);
    if (origin && options.whitelist) applyWhitelist(instance, origin, options, run);
  };
  if (!waits) return resultOf(() => perform(check, instance, settings));
  return inflateAndWait({ ...root, inflate: check }, instance, settings);
}

function checkInstance(instance: Dict, mode: Mode, run: Run): void {
  checkTypes(instance, mode, run);
  if (run.issues.length === 0) checkInstances(instance, { mode, follows }, run, 0);
}

/** JSON that was refused is read once more, with the rules, so that one reply has all its issues. */
function checkAgain({ json, refusal }: Origin, root: Root, run: Run): void {
  rootInflater(root)(json, run, 0);
  if (run.issues.length === 0) run.issues.push(...refusal!.issues);
}

/** What the mapper would have done while it read the JSON, had it known these options. */
function applyWhitelist(instance: Dict, origin: Origin, options: ValidatorOptions, run: Run): void {
  if (options.forbidNonWhitelisted) run.issues.push(...origin.unknownKeys);
  if (origin.refusal || origin.settings.mode.options.whitelist) return;
  const walker = new InstanceWalker(run, {
    field(field, content, { self }, walkContent) {
      if (!isUnlisted.get(field)) walkContent();
      else if (content !== undefined)
        field.access.replace(self, field.initialValue(self), run.settings);
    },
  });
  walker.walk(opaque, instance, origin.settings.mode.during({ whitelist: true }), 0);
}
