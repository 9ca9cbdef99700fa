import { holdsReference, type Mode } from '../../engine/converter.js';
import type { Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { entriesOf } from '../../support/entries.js';
import { classOf, type Dict, isObject } from '../../support/objects.js';
import { ruleCheckOf } from './check-fields.js';
import { puttingOff } from './put-off.js';
import { boundRules } from './rules.js';

interface Checking {
  mode: Mode;
  /** Whether the instances in a field are checked too. By default, if the field is read. */
  follows?(field: BoundField): boolean;
  /** Runs on each instance before its rules do. */
  prepare?(self: Dict, model: BoundClass, run: Run, depth: number): void;
}

/** Runs the rules of the instances in a value that the mapper did not inflate. */
export function checkInstances(
  root: unknown,
  { mode, prepare, follows = ({ reads }) => reads }: Checking,
  run: Run,
  start: number,
): void {
  const seen = new Set<object>();

  function visit(value: unknown, depth: number): void {
    if (!isObject(value) || seen.has(value) || run.shouldStop(undefined, depth)) return;
    seen.add(value);
    if (depth >= run.settings.maxDepth) return void run.tooDeep(value, depth);
    const entries = entriesOf(value);
    for (const [key, item] of entries ?? []) {
      run.path[depth] = key;
      visit(item, depth + 1);
    }
    if (!entries && mode.typeOfInstance(value)) visitInstance(value, depth);
  }

  function visitInstance(self: Dict, depth: number): void {
    const model = bindClass(classOf(self), mode);
    const { fields } = model;
    const mark = run.issues.length;
    prepare?.(self, model, run, depth);
    for (const field of fields.filter((each) => follows(each) && !holdsReference(each.type))) {
      const step: Step = (value, _, at) => visit(value, at);
      const within = boundRules.get(field)?.isConditional ? puttingOff(step) : step;
      within(field.access.peek(self), run, run.enter(depth, field.names[0]!));
    }
    ruleCheckOf(fields, 'instance')?.(self, {}, run, depth, mark);
  }

  visit(root, start);
}
