import {
  type Converter,
  membersOf,
  type Mode,
  type Scope,
  underTag,
} from '../../engine/converter.js';
import type { Branch } from '../../engine/parts.js';
import { services } from '../../engine/services.js';
import type { Step } from '../../engine/step.js';
import { getAt, inCase, withExtras, withLeading } from '../../support/key-paths.js';
import { type Dict, isBuiltInKey, isObject } from '../../support/objects.js';
import {
  caseRuleOf,
  classesIn,
  isEnvelope,
  isTagged,
  makeTagObject,
  memberFor,
  normalizeTag,
  refuseTag,
  rememberedJSON,
  rememberedTag,
  shareAClass,
  tagByKey,
  type TaggedType,
  withBranches,
} from './cases.js';

/** Makes a tagged union's deflater: it finds the value's member, deflates with it, and adds the tag if absent. */
export function taggedDeflater(type: TaggedType, outer: Scope): Step {
  const scope = underTag(type, outer);
  const { mode } = scope;
  const { tag, parts, fallback } = type;
  const steps = new Map(parts.map((part) => [part, part.deflater(scope)]));
  const ownTags = new Map([...type.cases].map(([name, part]) => [part, name] as const).reverse());
  const spelledTag = inCase(tag, caseRuleOf(type, mode));
  // With envelopes, the tag lies outside the instance's own object.
  const hasTagWithin = !parts.some(isEnvelope);

  function tagOfInstance(part: Converter, self: Dict): unknown {
    if (part === fallback && rememberedJSON(part, self)) return rememberedTag(type, part, self);
    const name = rememberedTag(type, part, self);
    return type.cases.get(normalizeTag(type, name)) === part ? name : ownTags.get(part);
  }

  const general: Step = (value, run, depth) => {
    if (!isObject(value)) return run.mismatch(depth, type, value);
    let part = memberFor(type, value);
    const given = part || !hasTagWithin ? undefined : tagByKey(type, value, mode);
    if (given === undefined) part ??= findOnlyFit(type, value, mode);
    else part = type.cases.get(normalizeTag(type, given)) ?? fallback;
    if (!part && !hasTagWithin) return run.mismatch(depth, ONE_OF_ITS_CLASSES, value);
    if (!part) return refuseTag(type, value, given, mode, run, depth);

    const json = steps.get(part)!(value, run, depth);
    if (!isObject(json) || tag.length === 0 || getAt(json, spelledTag) !== undefined) return json;
    const name = given ?? tagOfInstance(part, value);
    return name === undefined ? json : withLeading(makeTagObject(tag, name), json);
  };
  const branches = deflateBranches(type, scope, {}, general);
  return withBranches({ union: type, branches, general }, mode);
}

const ONE_OF_ITS_CLASSES = {
  kind: 'class',
  expected: "an instance of one of the union's classes",
} as const;

/** Finds the member for an untagged plain object, if exactly one class has a field for each of its keys. */
function findOnlyFit({ parts }: TaggedType, copy: Dict, mode: Mode): Converter | undefined {
  const keys = Object.keys(copy).filter((key) => copy[key] !== undefined);
  const fits = (each: Converter) =>
    keys.every((key) => membersOf(each, mode).some((member) => member.key === key));
  const [only, other] = new Set(parts.flatMap(classesIn).filter(fits));
  return other ? undefined : parts.find((part) => classesIn(part).includes(only!));
}

/** Makes a fast-path branch for each class that only one member has. `before` has the outer unions' tags. */
function deflateBranches(type: TaggedType, scope: Scope, before: Dict, general: Step): Branch[] {
  if (type.tag.some((key) => isBuiltInKey(key as string))) return [];
  return [...type.cases].flatMap(([name, part]): Branch | Branch[] => {
    if (type.parts.some((other) => other !== part && shareAClass(part, other))) return [];
    const leading = withExtras(before, makeTagObject(type.tag, name));
    if (isTagged(part)) return deflateBranches(part, underTag(part, scope), leading, general);
    const noTests = { forms: 0, tests: [] };
    if (!isEnvelope(part))
      return { ...noTests, step: part.deflater(scope), target: part.target, leading };
    const step = services.compileEnvelopeDeflater?.(part, scope, leading, general);
    return step ? classesIn(part).map(({ target }) => ({ ...noTests, step, target })) : [];
  });
}
