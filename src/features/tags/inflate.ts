import { type Converter, type Scope } from '../../engine/converter.js';
import { Form } from '../../engine/form.js';
import { memory } from '../../engine/memory.js';
import type { Branch, KeyTest } from '../../engine/parts.js';
import type { Step } from '../../engine/step.js';
import { getAt, inCase, withLeading } from '../../support/key-paths.js';
import { type Dict, hasFields, isBuiltInKey, isObject, isPlain } from '../../support/objects.js';
import { KeptKeys } from '../../types/kept-keys.js';
import { setMemory } from '../../types/set-memory.js';
import { typeOfValue } from '../../types/type-of-value.js';
import { ANY_CASE } from '../ignore-case/any-case.js';
import { underTag, withBranches } from './branches.js';
import {
  caseRuleOf,
  isEnvelope,
  isImplied,
  isTagged,
  listedTag,
  objectWith,
  refuseTag,
  rememberedBy,
  tagByKey,
  tagField,
  type TaggedType,
  tagIn,
} from './cases.js';
import { rememberEnvelope } from './envelope.js';

export function taggedInflater(type: TaggedType, outer: Scope): Step {
  const scope = underTag(type, outer);
  const { mode } = scope;
  const anyCase = caseRuleOf(type, mode);
  const steps = new Map(type.parts.map((part) => [part, caseInflater(type, part, scope)]));

  const general: Step = (value, run, depth, parent) => {
    if (!isPlain(value)) {
      if (type.is(value)) return value;
      if (!hasFields(value)) return run.mismatch(depth, type, value);
    }
    const name = mode.options.byKey ? tagByKey(type, value, mode) : tagIn(type, value, anyCase);
    const listed = type.cases.get(listedTag(type, name, scope.coerce));
    const part = listed ?? (isObject(name) ? undefined : type.fallback);
    if (!part) return refuseTag(type, value, name, { run, depth, mode });
    return steps.get(part)!(value, run, depth, parent);
  };

  const branches = branchesOf(type, scope, []);
  const keys = branches.flatMap(({ tests }) => tests.flatMap(({ keys }) => keys as string[]));
  const isQuick = !mode.options.byKey && !keys.some(isBuiltInKey);
  return isQuick ? withBranches(general, branches, mode) : general;
}

/** A branch for each case. `before` has the tests of the unions around. */
function branchesOf(type: TaggedType, scope: Scope, before: KeyTest[]): Branch[] {
  return [...type.cases].flatMap(([name, part]): Branch | Branch[] => {
    const own =
      type.tag.length > 0 ? { keys: type.tag, values: [name] } : { keys: [name as string] };
    const tests = [...before, { ...own, mayBeAbsent: false, forms: Form.any }];
    const isTold = isImplied(type, part);
    if (isTold && isTagged(part)) return branchesOf(part, underTag(part, scope), tests);
    return {
      step: isTold ? part.inflater(scope) : caseInflater(type, part, scope),
      forms: Form.object,
      tests,
    };
  });
}

/** Where neither a field nor the class itself tells the tag, the instance must remember it. */
function caseInflater(type: TaggedType, part: Converter, scope: Scope): Step {
  const inflate = part.inflater(scope);
  if (tagField(type, part, scope.mode)) return inflate;
  const isTold = isImplied(type, part);
  const anyCase = caseRuleOf(type, scope.mode);
  return (value, run, depth, parent) => {
    const self = inflate(value, run, depth, parent);
    const given = tagIn(type, value as Dict, anyCase);
    const listed = listedTag(type, given, scope.coerce);
    const name = type.byText && listed === String(given) ? given : listed;
    if (isObject(self) && name !== undefined && !(isTold && type.cases.has(name)))
      rememberTag(type, part, self, name);
    return self;
  };
}

function rememberTag({ tag }: TaggedType, part: Converter, self: Dict, name: unknown): void {
  const holder = typeOfValue(part, self);
  const kept = rememberedBy(part, self) ?? {};
  if (tag.length > 0 && getAt(kept, inCase(tag, ANY_CASE)) !== undefined) return;
  const json = withLeading(objectWith(tag, name), kept);
  if (isEnvelope(holder)) rememberEnvelope(holder, self, json);
  // Any other memory has the whole object, tag and all.
  else if (!memory.get(self)?.mode) setMemory(self, new KeptKeys(json));
}
