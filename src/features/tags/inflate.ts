import { type Scope, underTag } from '../../engine/converter.js';
import { Form } from '../../engine/form.js';
import type { Branch, KeyTest } from '../../engine/parts.js';
import type { Step } from '../../engine/step.js';
import { hasFields, isBuiltInKey, isPlain } from '../../support/objects.js';
import {
  findCase,
  isTagged,
  isTagImplied,
  readTag,
  refuseTag,
  type TaggedType,
  withBranches,
} from './cases.js';
import { caseInflater, keepsTag } from './kept-tags.js';

/** Makes a tagged union's inflater: it reads the tag, and inflates with the member that the tag selects. */
export function taggedInflater(type: TaggedType, outer: Scope): Step {
  const scope = underTag(type, outer);
  const { mode } = scope;
  const steps = new Map(type.parts.map((part) => [part, caseInflater(type, part, outer)]));

  const general: Step = (value, run, depth, parent) => {
    if (!isPlain(value)) {
      if (type.is(value)) return value;
      if (!hasFields(value)) return run.mismatch(depth, type, value);
    }
    const name = readTag(type, value, scope);
    const part = findCase(type, name, scope);
    if (!part) return refuseTag(type, value, name, mode, run, depth);
    return steps.get(part)!(value, run, depth, parent);
  };

  const branches = inflateBranches(type, outer, []);
  const keys = branches.flatMap(({ tests }) => tests.flatMap(({ keys }) => keys as string[]));
  const isQuick = !mode.options.byKey && !keys.some(isBuiltInKey);
  return isQuick ? withBranches({ union: type, branches, general }, mode) : general;
}

/** Makes a fast-path branch for each case. `before` has the outer unions' tests. */
function inflateBranches(type: TaggedType, outer: Scope, before: KeyTest[]): Branch[] {
  const scope = underTag(type, outer);
  return [...type.cases].flatMap(([name, part]): Branch | Branch[] => {
    const own =
      type.tag.length > 0 ? { keys: type.tag, values: [name] } : { keys: [name as string] };
    const tests = [...before, { ...own, mayBeAbsent: false, forms: Form.any }];
    const isTold = isTagImplied(type, part) && !keepsTag(part, scope.mode);
    if (isTold && isTagged(part)) return inflateBranches(part, scope, tests);
    return {
      step: isTold ? part.inflater(scope) : caseInflater(type, part, outer),
      forms: Form.object,
      tests,
    };
  });
}
