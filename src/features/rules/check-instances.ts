import { InstanceWalker, type Visitor } from '../../calls/instance-walker.js';
import type { Converter, Mode } from '../../engine/converter.js';
import type { Run } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { Dict } from '../../support/objects.js';
import { opaque } from '../../types/stand-ins.js';
import { makeRuleCheck } from './check-fields.js';
import { deferNestedRules } from './deferred.js';
import { boundRules } from './rules.js';

interface CheckOptions extends Pick<Visitor, 'follows'> {
  mode: Mode;
  /** The value's type, where it may be a codec's. */
  type?: Converter;
  /** Called on each instance before its fields are walked and its rules run. */
  prepare?(self: Dict, boundClass: BoundClass, run: Run, depth: number): void;
}

/** Runs the rules of the instances in a value that the mapper did not inflate. */
export function checkInstances(
  root: unknown,
  { mode, type = opaque, prepare, follows = ({ reads }) => reads }: CheckOptions,
  run: Run,
  start: number,
): void {
  const walker = new InstanceWalker(run, {
    follows,

    owner({ self, boundClass, receiver, depth }, walkFields) {
      const mark = run.issues.length;
      if (receiver === 'instance') prepare?.(self, boundClass, run, depth);
      walkFields();
      makeRuleCheck(boundClass.fields, receiver)?.(self, {}, run, depth, mark);
    },

    field(field, content, { depth }, walkContent) {
      if (!boundRules.get(field)?.isConditional) return walkContent();
      deferNestedRules(walkContent)(content, run, run.enter(depth, field.names[0]!));
    },
  });
  walker.walk(type, root, mode, start);
}
