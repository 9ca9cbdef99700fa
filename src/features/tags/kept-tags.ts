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
  caseRuleOf,
  classesIn,
  contentPathOf,
  contentScope,
  findCase,
  getRawTag,
  isEnvelope,
  isTagImplied,
  makeTagObject,
  normalizeTag,
  readTag,
  rememberedJSON,
  tagField,
  type TaggedType,
} from './cases.js';
import { rememberEnvelope } from './envelope.js';

/** True if the member's instances keep unknown keys, and so keep the tag as it was sent. */
export const keepsTag = (part: Converter, mode: Mode): boolean =>
  !isEnvelope(part) &&
  classesIn(part).some(({ target }) => keepsOtherKeys(bindClass(target!, mode)));

/** Makes a member's inflater. It records the tag on the instance if no field holds it and no class implies it. */
export function caseInflater(type: TaggedType, part: Converter, outer: Scope): Step {
  const { mode } = outer;
  const inflate = part.inflater(underTag(type, outer));
  const hasField = !!tagField(type, part, mode);
  const keeps = keepsTag(part, mode);
  if (hasField && !keeps) return inflate;
  const isTold = isTagImplied(type, part);
  const notes = { union: { type, scope: outer } };
  // A coerced tag is written as it is listed. Only `lossless` keeps its spelling.
  const isCoerced = (name: unknown, json: Dict) =>
    name !== undefined && !mode.options.lossless && name !== getRawTag(type, json, ANY_CASE);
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

/** Updates the tags that a patched instance remembers to those in `json`, for nested unions too. */
export function retag(type: TaggedType, self: Dict, json: Dict, scope: Scope): void {
  const part = findCase(type, readTag(type, json, scope), scope);
  if (!part?.is(self)) return;
  const name = tagToKeep(type, json, scope);
  const isTold =
    !!tagField(type, part, scope.mode) || (isTagImplied(type, part) && type.cases.has(name));
  if (!isTold || hasKeptTag(type, part, self)) keepTag(type, part, self, name, scope.mode);
  const content = isEnvelope(part) && getAt(json, contentPathOf(part, scope.mode));
  if (isPlain(content)) part.parts![0]!.retag?.(self, content, contentScope(scope));
  else part.retag?.(self, json, scope);
}

/** Returns the tag to write back: as listed, or as sent if the cases go by text and it has the same text. */
function tagToKeep(type: TaggedType, json: Dict, { mode, coerce }: Scope): unknown {
  const given = getRawTag(type, json, caseRuleOf(type, mode));
  const listed = normalizeTag(type, given, coerce);
  return type.byText && listed === String(given) ? given : listed;
}

const hasKeptTag = ({ tag }: TaggedType, part: Converter, self: Dict): boolean =>
  tag.length > 0 && getAt(rememberedJSON(part, self), inCase(tag, ANY_CASE)) !== undefined;

function keepTag(type: TaggedType, part: Converter, self: Dict, name: unknown, mode: Mode): void {
  const kept = withLeading(makeTagObject(type.tag, name), rememberedJSON(part, self) ?? {});
  const json = hasKeptTag(type, part, self) ? { ...rememberedJSON(part, self) } : kept;
  if (type.tag.length > 0) putAt(json, inCase(type.tag, ANY_CASE), name);
  const holder = typeOfValue(part, self);
  if (isEnvelope(holder)) rememberEnvelope(holder, self, json, mode);
  else rememberKeys(self, memory.get(self)?.mode ?? mode, json);
}
