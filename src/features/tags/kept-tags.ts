import { type Converter, type Mode, type Scope, underTag } from '../../engine/converter.js';
import { memory } from '../../engine/memory.js';
import type { Step } from '../../engine/step.js';
import { bindClass } from '../../metadata/bind.js';
import { getAt, inCase, putAt, withLeading } from '../../support/key-paths.js';
import { type Dict, isObject, isPlain } from '../../support/objects.js';
import { addNotes, rememberKeys } from '../../types/kept-keys.js';
import { typeOfValue } from '../../types/type-of-value.js';
import { ANY_CASE } from '../ignore-case/any-case.js';
import { keepsOtherKeys } from '../unknown-keys/handler.js';
import {
  caseFor,
  caseRuleOf,
  classesIn,
  contentPathOf,
  contentScope,
  givenTag,
  isEnvelope,
  isImplied,
  listedTag,
  objectWith,
  rememberedBy,
  tagField,
  type TaggedType,
  tagIn,
} from './cases.js';
import { rememberEnvelope } from './envelope.js';

// An instance remembers its tag where neither a field nor its class tells it.

/** True if the member's instances keep keys that no field takes, and so the tag as it came. */
export const keepsTag = (part: Converter, mode: Mode): boolean =>
  !isEnvelope(part) &&
  classesIn(part).some(({ target }) => keepsOtherKeys(bindClass(target!, mode)));

/** A member's inflater, which has the instance remember what it must of its tag. */
export function caseInflater(type: TaggedType, part: Converter, outer: Scope): Step {
  const { mode } = outer;
  const inflate = part.inflater(underTag(type, outer));
  const hasField = !!tagField(type, part, mode);
  const keeps = keepsTag(part, mode);
  if (hasField && !keeps) return inflate;
  const isTold = isImplied(type, part);
  const notes = { union: { type, scope: outer } };
  // A coerced tag is written as it is listed. Only `lossless` keeps its spelling.
  const isCoerced = (name: unknown, json: Dict) =>
    name !== undefined && !mode.options.lossless && name !== tagIn(type, json, ANY_CASE);
  return (value, run, depth, parent) => {
    const self = inflate(value, run, depth, parent);
    if (!isObject(self)) return self;
    const name = hasField ? undefined : tagToKeep(type, value as Dict, outer);
    const isNeeded = name !== undefined && !(isTold && type.cases.has(name));
    const mustKeep = hasKeptTag(type, part, self) ? isCoerced(name, value as Dict) : isNeeded;
    if (mustKeep) keepTag(type, part, self, name, mode);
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
