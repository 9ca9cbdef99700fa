import type { Converter, Mode, Scope } from '../../engine/converter.js';
import { Form } from '../../engine/form.js';
import { memory } from '../../engine/memory.js';
import type { Branch, KeyTest } from '../../engine/parts.js';
import type { Step } from '../../engine/step.js';
import { bindClass } from '../../metadata/bind.js';
import { getAt, inCase, putAt, withLeading } from '../../support/key-paths.js';
import { type Dict, hasFields, isBuiltInKey, isObject, isPlain } from '../../support/objects.js';
import { addNotes, rememberKeys } from '../../types/kept-keys.js';
import { typeOfValue } from '../../types/type-of-value.js';
import { ANY_CASE } from '../ignore-case/any-case.js';
import { keepsOtherKeys } from '../unknown-keys/handler.js';
import { underTag, withBranches } from './branches.js';
import {
  caseFor,
  caseRuleOf,
  classesIn,
  contentPathOf,
  contentScope,
  givenTag,
  isEnvelope,
  isImplied,
  isTagged,
  listedTag,
  objectWith,
  refuseTag,
  rememberedBy,
  tagField,
  type TaggedType,
  tagIn,
} from './cases.js';
import { rememberEnvelope } from './envelope.js';

export function taggedInflater(type: TaggedType, outer: Scope): Step {
  const scope = underTag(type, outer);
  const { mode } = scope;
  const steps = new Map(type.parts.map((part) => [part, caseInflater(type, part, outer)]));

  const general: Step = (value, run, depth, parent) => {
    if (!isPlain(value)) {
      if (type.is(value)) return value;
      if (!hasFields(value)) return run.mismatch(depth, type, value);
    }
    const name = givenTag(type, value, scope);
    const part = caseFor(type, name, scope);
    if (!part) return refuseTag(type, value, name, { run, depth, mode });
    return steps.get(part)!(value, run, depth, parent);
  };

  const branches = branchesOf(type, outer, []);
  const keys = branches.flatMap(({ tests }) => tests.flatMap(({ keys }) => keys as string[]));
  const isQuick = !mode.options.byKey && !keys.some(isBuiltInKey);
  return isQuick ? withBranches(general, branches, mode) : general;
}

/** A branch for each case. `before` has the tests of the unions around. */
function branchesOf(type: TaggedType, outer: Scope, before: KeyTest[]): Branch[] {
  const scope = underTag(type, outer);
  return [...type.cases].flatMap(([name, part]): Branch | Branch[] => {
    const own =
      type.tag.length > 0 ? { keys: type.tag, values: [name] } : { keys: [name as string] };
    const tests = [...before, { ...own, mayBeAbsent: false, forms: Form.any }];
    const isTold = isImplied(type, part) && !keepsTag(part, scope.mode);
    if (isTold && isTagged(part)) return branchesOf(part, scope, tests);
    return {
      step: isTold ? part.inflater(scope) : caseInflater(type, part, outer),
      forms: Form.object,
      tests,
    };
  });
}

/** True if the member's instances keep keys that no field takes, and so the tag as it came. */
const keepsTag = (part: Converter, mode: Mode): boolean =>
  !isEnvelope(part) &&
  classesIn(part).some(({ target }) => keepsOtherKeys(bindClass(target!, mode)));

/** A member's inflater. Where neither a field nor the class tells the tag, the instance remembers it. */
function caseInflater(type: TaggedType, part: Converter, outer: Scope): Step {
  const { mode } = outer;
  const inflate = part.inflater(underTag(type, outer));
  const hasField = !!tagField(type, part, mode);
  const keeps = keepsTag(part, mode);
  if (hasField && !keeps) return inflate;
  const isTold = isImplied(type, part);
  const notes = { union: { type, scope: outer } };
  return (value, run, depth, parent) => {
    const self = inflate(value, run, depth, parent);
    if (!isObject(self)) return self;
    const name = hasField ? undefined : tagToKeep(type, value as Dict, outer);
    const isNeeded = name !== undefined && !(isTold && type.cases.has(name));
    if (isNeeded && !hasKeptTag(type, part, self)) keepTag(type, part, self, name, mode);
    // A patch that is given the instance alone must still know which keys are tags.
    if ((keeps || isNeeded) && !isEnvelope(typeOfValue(part, self))) addNotes(self, mode, notes);
    return self;
  };
}

/** Has an instance that a patch keeps remember each tag that `json` gives it. */
export function retag(type: TaggedType, self: Dict, json: Dict, scope: Scope): void {
  const part = caseFor(type, givenTag(type, json, scope), scope);
  if (!part?.is(self)) return;
  const name = tagToKeep(type, json, scope);
  const isTold =
    !!tagField(type, part, scope.mode) || (isImplied(type, part) && type.cases.has(name));
  if (!isTold || hasKeptTag(type, part, self)) keepTag(type, part, self, name, scope.mode);
  const content = isEnvelope(part) && getAt(json, contentPathOf(part, scope.mode));
  if (isPlain(content)) part.parts![0]!.retag?.(self, content, contentScope(scope));
  else part.retag?.(self, json, scope);
}

/** An object's tag as it is to be written back: as it is listed, unless it has the same text. */
function tagToKeep(type: TaggedType, json: Dict, { mode, coerce }: Scope): unknown {
  const given = tagIn(type, json, caseRuleOf(type, mode));
  const listed = listedTag(type, given, coerce);
  return type.byText && listed === String(given) ? given : listed;
}

const hasKeptTag = ({ tag }: TaggedType, part: Converter, self: Dict): boolean =>
  tag.length > 0 && getAt(rememberedBy(part, self), inCase(tag, ANY_CASE)) !== undefined;

function keepTag(type: TaggedType, part: Converter, self: Dict, name: unknown, mode: Mode): void {
  const kept = withLeading(objectWith(type.tag, name), rememberedBy(part, self) ?? {});
  const json = hasKeptTag(type, part, self) ? { ...rememberedBy(part, self) } : kept;
  if (type.tag.length > 0) putAt(json, inCase(type.tag, ANY_CASE), name);
  const holder = typeOfValue(part, self);
  if (isEnvelope(holder)) rememberEnvelope(holder, self, json, mode);
  else rememberKeys(self, memory.get(self)?.mode ?? mode, json);
}
