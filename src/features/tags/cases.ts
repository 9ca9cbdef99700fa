import {
  cachedByType,
  type Converter,
  membersOf,
  type Mode,
  type Scope,
} from '../../engine/converter.js';
import { memory } from '../../engine/memory.js';
import type { Run } from '../../engine/run.js';
import { cached } from '../../support/cache.js';
import { receptionOf } from '../../support/details.js';
import { listOf } from '../../support/excerpt.js';
import { getAt, inCase, type KeyPath, putAt, spelledIn } from '../../support/key-paths.js';
import { type Dict, get, isObject, prototypeOf } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { boolean } from '../../types/scalars.js';
import { ANY_CASE } from '../ignore-case/any-case.js';

// How a tagged union finds its member: by the JSON on the way in, and by the instance on the way out.

/** The members of a tagged union, and the key that tells them apart. */
export interface Cases {
  /** Empty for `t.keyed`, whose tag is the key of its member's envelope. */
  tag: KeyPath;
  /** Each is a class, a tagged union, or an envelope around one of those. */
  cases: Map<unknown, Converter>;
  /** The tags were an object's keys, so "1" stands for the number as well. */
  byText: boolean;
  fallback?: Converter;
}

export type TaggedType = Converter & Cases & { parts: Converter[] };

/** An object that holds a member under one key. Its value is the member's. */
export interface Envelope extends Converter {
  contentKey: string;
  parts: [member: Converter];
  /** The same for all the envelopes of a union. An instance remembers one envelope of each family. */
  family: string;
  /** Its key is the tag, so it may have no other. */
  isKeyed?: boolean;
}

export const isTagged = (type: Converter): type is TaggedType => type.kind === 'tagged';

export const isEnvelope = (type: Converter): type is Envelope => type.kind === 'envelope';

/** A class with no fields needs no content beside its tag. */
export const mayLackContent = ({ isKeyed, parts: [member] }: Envelope, mode: Mode): boolean =>
  !isKeyed && !!member.target && membersOf(member, mode).length === 0;

/** The classes that a member may come to. */
export const classesIn = (type: Converter): Converter[] =>
  type.target ? [type] : type.parts!.flatMap(classesIn);

/** A union's own keys are read in any case if those of any of its classes are. */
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

/** An envelope's content is an object of its own, and no part of any owner's. */
export const contentMode = (mode: Mode): Mode =>
  mode.options.ownerIgnoresCase ? mode.with({ ownerIgnoresCase: false }) : mode;

export const contentScope = (scope: Scope): Scope => ({
  ...scope,
  mode: contentMode(scope.mode),
  tags: [],
});

/** The tag as an object has it. */
export function tagIn({ tag, cases }: Cases, json: Dict, anyCase: KeyPath['anyCase']): unknown {
  if (tag.length === 0) {
    const has = (key: unknown) => getAt(json, inCase([key as string], anyCase)) !== undefined;
    return [...cases.keys()].find(has);
  }
  const name = getAt(json, inCase(tag, anyCase));
  // Stored data may have the keys of a path joined into one, as an earlier release wrote them.
  return name === undefined && tag.length > 1 ? get(json, tag.join()) : name;
}

/** The tag as the cases would list it. The standard coercion goes by its text. */
export function listedTag({ cases, byText }: Cases, name: unknown, coerce?: boolean): unknown {
  if (isObject(name) || name === undefined) return undefined;
  const given = byText ? String(name) : name;
  if (!coerce || cases.has(given)) return given;
  const spelledAs = (value: unknown) =>
    [...cases.keys()].find((listed) => String(listed) === String(value));
  const state = boolean.coerce!(name);
  return spelledAs(name) ?? (state === undefined ? undefined : spelledAs(state)) ?? given;
}

/** The tag that an object has, in the scope that reads it. */
export const givenTag = (type: TaggedType, json: Dict, { mode }: Scope): unknown =>
  mode.options.byKey ? tagByKey(type, json, mode) : tagIn(type, json, caseRuleOf(type, mode));

/** The member that reads an object with this tag. */
export const caseFor = (
  type: TaggedType,
  name: unknown,
  { coerce }: Scope,
): Converter | undefined =>
  type.cases.get(listedTag(type, name, coerce)) ?? (isObject(name) ? undefined : type.fallback);

/** An object that has just the tag. */
export function objectWith(tag: KeyPath, name: unknown): Dict {
  const object: Dict = {};
  if (tag.length > 0) putAt(object, tag, name);
  return object;
}

export function shareAClass(a: Converter, b: Converter): boolean {
  const classes = classesIn(a);
  return classesIn(b).some((each) => classes.includes(each));
}

/** Does the class alone tell its tag? */
export const isImplied = ({ cases, fallback }: Cases, part: Converter): boolean =>
  part !== fallback && [...cases.values()].filter((each) => shareAClass(part, each)).length === 1;

const membersByPrototype = new WeakMap<Cases, Map<unknown, Converter[]>>();

function byPrototype(type: TaggedType): Map<unknown, Converter[]> {
  const members = new Map<unknown, Converter[]>();
  for (const part of new Set(type.parts)) {
    for (const { target } of classesIn(part))
      cached(members, target!.prototype, () => []).push(part);
  }
  return members;
}

/** The member that an instance belongs to: that of its nearest class, and of the tag that it came with. */
export function memberFor(type: TaggedType, value: unknown): Converter | undefined {
  if (!isObject(value)) return undefined;
  const members = cached(membersByPrototype, type, () => byPrototype(type));
  let prototype = prototypeOf(value);
  while (prototype && !members.has(prototype)) prototype = prototypeOf(prototype);
  const candidates = members.get(prototype) ?? [];
  if (candidates.length < 2) return candidates[0];
  const cameAs = (part: Converter) => {
    const name = rememberedTag(type, part, value);
    return name !== undefined && part === (type.cases.get(listedTag(type, name)) ?? type.fallback);
  };
  return candidates.find(cameAs) ?? candidates[0];
}

/** What an instance remembers of the object that `part` read. */
export function rememberedBy(part: Converter | undefined, self: object): Dict | undefined {
  if (part && isTagged(part)) return rememberedBy(part.memberFor!(self), self);
  return part && isEnvelope(part)
    ? memory.get(self)?.notes?.envelopes?.get(part.family)
    : memory.get(self)?.source;
}

export function rememberedTag(type: Cases, part: Converter, self: object): unknown {
  const json = rememberedBy(part, self);
  return json && tagIn(type, json, ANY_CASE);
}

/** The field that holds the tag, in a member that is a class. */
export const tagField = ({ tag }: Cases, part: Converter, mode: Mode) =>
  membersOf(part, mode).find(({ name }) => same([name].flat(), tag));

/** The tag of an object that is keyed by property names. */
export function tagByKey(type: TaggedType, value: Dict, mode: Mode): unknown {
  const fields = type.parts.flatMap((part) => tagField(type, part, mode) ?? []);
  const ofFields = fields.map(({ key }) => get(value, key)).find((name) => name != null);
  return tagIn(type, value, undefined) ?? ofFields;
}

/** Reports the tag that an object has, or that it has none. */
export function refuseTag(type: TaggedType, json: Dict, name: unknown, at: Place) {
  const { run, depth, mode } = at;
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

interface Place {
  run: Run;
  depth: number;
  mode: Mode;
}
