import {
  cachedByType,
  type Converter,
  membersOf,
  type Mode,
  type Scope,
} from '../../engine/converter.js';
import { memory } from '../../engine/memory.js';
import type { ChoiceParts } from '../../engine/parts.js';
import type { Run } from '../../engine/run.js';
import { services } from '../../engine/services.js';
import type { Step } from '../../engine/step.js';
import { cached } from '../../support/cache.js';
import { receptionOf } from '../../support/details.js';
import { listOf } from '../../support/excerpt.js';
import { getAt, inCase, type KeyPath, putAt, spelledIn } from '../../support/key-paths.js';
import { type Dict, get, isObject, prototypeOf } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { boolean } from '../../types/scalars.js';
import { ANY_CASE } from '../ignore-case/any-case.js';

/** The members of a tagged union, and the key that tells them apart. */
export interface Cases {
  /** The path of the tag. Empty for `t.keyed`, whose tag is the key of its member's envelope. */
  tag: KeyPath;
  /** The members by tag. Each is a class, a tagged union, or an envelope around one of those. */
  cases: Map<unknown, Converter>;
  /** True if the tags were given as an object's keys, so that "1" also matches the number 1. */
  byText: boolean;
  fallback?: Converter;
}

export type TaggedType = Converter & Cases & { parts: Converter[] };

/** The type of a JSON object that wraps a member under one key. It inflates to the member's value. */
export interface Envelope extends Converter {
  contentKey: string;
  parts: [member: Converter];
  /** An id shared by all the envelopes of a union. An instance remembers one envelope of each family. */
  family: string;
  /** True for `t.keyed`: the content's key is the tag, and no other key is allowed. */
  isKeyed?: boolean;
}

export const isTagged = (type: Converter): type is TaggedType => type.kind === 'tagged';

export const isEnvelope = (type: Converter): type is Envelope => type.kind === 'envelope';

/** True if the content key may be absent: the member is a class with no fields, and the key is not the tag. */
export const mayLackContent = ({ isKeyed, parts: [member] }: Envelope, mode: Mode): boolean =>
  !isKeyed && !!member.target && membersOf(member, mode).length === 0;

/** Returns the class types within a member, looking through envelopes and nested unions. */
export const classesIn = (type: Converter): Converter[] =>
  type.target ? [type] : type.parts!.flatMap(classesIn);

/** Returns `ANY_CASE` if the union's own keys ignore letter case, as when the mode or any of its classes does. */
export const caseRuleOf = /* @__PURE__ */ cachedByType((type, mode) => {
  const ignoresCase = (each: Converter) =>
    membersOf(each, mode).some(({ names }) => names[0]!.anyCase);
  const { byKey, ignoreCase, ownerIgnoresCase } = mode.options;
  return !byKey && (ignoreCase || ownerIgnoresCase || classesIn(type).some(ignoresCase))
    ? ANY_CASE
    : undefined;
});

export const contentPathOf = (envelope: Envelope, mode: Mode): KeyPath =>
  inCase([envelope.contentKey], caseRuleOf(envelope, mode));

/** Returns the mode for an envelope's content, a separate object that does not inherit `ownerIgnoresCase`. */
export const contentMode = (mode: Mode): Mode =>
  mode.options.ownerIgnoresCase ? mode.with({ ownerIgnoresCase: false }) : mode;

export const contentScope = (scope: Scope): Scope => ({
  ...scope,
  mode: contentMode(scope.mode),
  tags: [],
});

/** Reads the tag from a JSON object. For `t.keyed`, that is the first listed key that the object has. */
export function getRawTag({ tag, cases }: Cases, json: Dict, anyCase: KeyPath['anyCase']): unknown {
  if (tag.length === 0) {
    const has = (key: unknown) => getAt(json, inCase([key as string], anyCase)) !== undefined;
    return [...cases.keys()].find(has);
  }
  const name = getAt(json, inCase(tag, anyCase));
  // Stored data may have the keys of a path joined into one, as an earlier release wrote them.
  return name === undefined && tag.length > 1 ? get(json, tag.join()) : name;
}

/** Converts a tag to its form in `cases`. With `coerce`, it also matches by its text, or as a boolean. */
export function normalizeTag({ cases, byText }: Cases, name: unknown, coerce?: boolean): unknown {
  if (isObject(name) || name === undefined) return undefined;
  const given = byText ? String(name) : name;
  if (!coerce || cases.has(given)) return given;
  const spelledAs = (value: unknown) =>
    [...cases.keys()].find((listed) => String(listed) === String(value));
  const state = boolean.coerce!(name);
  return spelledAs(name) ?? (state === undefined ? undefined : spelledAs(state)) ?? given;
}

/** Reads an object's tag as the scope requires: by property name under `byKey`, and otherwise by JSON key. */
export const readTag = (type: TaggedType, json: Dict, { mode }: Scope): unknown =>
  mode.options.byKey ? tagByKey(type, json, mode) : getRawTag(type, json, caseRuleOf(type, mode));

/** Returns the member for a tag, or else the fallback. A tag that is an object gets neither. */
export const findCase = (
  type: TaggedType,
  name: unknown,
  { coerce }: Scope,
): Converter | undefined =>
  type.cases.get(normalizeTag(type, name, coerce)) ?? (isObject(name) ? undefined : type.fallback);

/** Makes an object that has only the tag. It is empty for `t.keyed`. */
export function makeTagObject(tag: KeyPath, name: unknown): Dict {
  const object: Dict = {};
  if (tag.length > 0) putAt(object, tag, name);
  return object;
}

export function shareAClass(a: Converter, b: Converter): boolean {
  const classes = classesIn(a);
  return classesIn(b).some((each) => classes.includes(each));
}

/** True if the member's class determines its tag: it is not the fallback, and only one case has that class. */
export const isTagImplied = ({ cases, fallback }: Cases, part: Converter): boolean =>
  part !== fallback && [...cases.values()].filter((each) => shareAClass(part, each)).length === 1;

const membersByPrototype = new WeakMap<Cases, Map<unknown, Converter[]>>();

function indexByPrototype(type: TaggedType): Map<unknown, Converter[]> {
  const members = new Map<unknown, Converter[]>();
  for (const part of new Set(type.parts)) {
    for (const { target } of classesIn(part))
      cached(members, target!.prototype, () => []).push(part);
  }
  return members;
}

/** Finds the member for an instance, by its nearest listed class. Its remembered tag breaks a tie. */
export function memberFor(type: TaggedType, value: unknown): Converter | undefined {
  if (!isObject(value)) return undefined;
  const members = cached(membersByPrototype, type, () => indexByPrototype(type));
  let prototype = prototypeOf(value);
  while (prototype && !members.has(prototype)) prototype = prototypeOf(prototype);
  const candidates = members.get(prototype) ?? [];
  if (candidates.length < 2) return candidates[0];
  const cameAs = (part: Converter) => {
    const name = rememberedTag(type, part, value);
    return (
      name !== undefined && part === (type.cases.get(normalizeTag(type, name)) ?? type.fallback)
    );
  };
  return candidates.find(cameAs) ?? candidates[0];
}

/** Returns what an instance remembers of the JSON object that `part` read: its envelope, or its kept keys. */
export function rememberedJSON(part: Converter | undefined, self: object): Dict | undefined {
  if (part && isTagged(part)) return rememberedJSON(part.memberFor!(self), self);
  return part && isEnvelope(part)
    ? memory.get(self)?.notes?.envelopes?.get(part.family)
    : memory.get(self)?.source;
}

export function rememberedTag(type: Cases, part: Converter, self: object): unknown {
  const json = rememberedJSON(part, self);
  return json && getRawTag(type, json, ANY_CASE);
}

/** Finds the field that holds the tag, in a member that is a class. */
export const tagField = ({ tag }: Cases, part: Converter, mode: Mode) =>
  membersOf(part, mode).find(({ name }) => same([name].flat(), tag));

/** Reads the tag from an object that is keyed by property names. */
export function tagByKey(type: TaggedType, value: Dict, mode: Mode): unknown {
  const fields = type.parts.flatMap((part) => tagField(type, part, mode) ?? []);
  const ofFields = fields.map(({ key }) => get(value, key)).find((name) => name != null);
  return getRawTag(type, value, undefined) ?? ofFields;
}

/** Reports an object's tag as unknown or missing, and returns `FAIL`. */
export function refuseTag(
  type: TaggedType,
  json: Dict,
  name: unknown,
  mode: Mode,
  run: Run,
  depth: number,
) {
  const values = [...type.cases.keys()];
  const expected = `one of ${listOf(values)}`;
  const isKeyed = type.tag.length === 0;
  const given = isKeyed ? Object.keys(json)[0] : name;
  if (isKeyed && given === undefined) return run.mismatch(depth, type, json, 'it has no key');

  const keys = isKeyed
    ? [given as string]
    : spelledIn(json, inCase(type.tag, caseRuleOf(type, mode)));
  const inner = run.enter(depth, keys);
  if (given === undefined) return run.missing(inner, { kind: 'enum', expected, values });
  const details = { expected: 'enum', values, ...receptionOf(given) } as const;
  return run.unexpected(inner, 'unknown_tag', expected, given, details);
}

/** Past this many cases, a lookup is faster than testing for each. */
const MAX_BRANCHES = 16;

/** Compiles a step that tests for each branch and falls back to `general`. Returns `general` if it cannot. */
export const withBranches = (parts: ChoiceParts, mode: Mode): Step =>
  (parts.branches.length <= MAX_BRANCHES &&
    services.fastPaths?.choice({ ...parts, isExclusive: true }, mode)) ||
  parts.general;
