import { type Converter, membersOf, type Mode, type Scope } from '../engine/converter.js';
import { Form } from '../engine/form.js';
import { memory } from '../engine/memory.js';
import type { Branch } from '../engine/parts.js';
import type { Run } from '../engine/run.js';
import { services } from '../engine/services.js';
import type { Step } from '../engine/step.js';
import { receptionOf } from '../support/details.js';
import { listOf, quote } from '../support/excerpt.js';
import {
  type Dict,
  get,
  hasFields,
  isBuiltInKey,
  isObject,
  isPlain,
  prototypeOf,
} from '../support/objects.js';
import { KeptKeys } from './kept-keys.js';
import { boolean } from './scalars.js';
import { setMemory } from './set-memory.js';

/** The classes of a tagged union, and the key that tells them apart. */
export interface Cases {
  tag: string;
  cases: Map<unknown, Converter>;
  /** The tags were an object's keys, so "1" stands for the number as well. */
  byText: boolean;
  fallback?: Converter;
}

export type TaggedType = Converter & Cases & { parts: Converter[] };

export function taggedOf({ tag, cases, byText, fallback }: Cases): Converter {
  const parts = [...cases.values(), ...(fallback ? [fallback] : [])];
  const type: TaggedType = {
    kind: 'tagged',
    tag,
    cases,
    byText,
    fallback,
    expected: `an object with the tag ${quote(tag)}`,
    parts,
    is: (value) => parts.some((part) => part.is(value)),
    forms: () => Form.object,
    inflater: (scope) => inflater(type, scope),
    deflater: (scope) => deflater(type, scope),
    inner: (json, { options }) =>
      isPlain(json) ? cases.get(listedTag(type, get(json, tag), options.coerce)) : undefined,
  };
  return type;
}

/** The tag as the cases would list it. The standard coercion goes by its text. */
function listedTag({ cases, byText }: Cases, name: unknown, coerce?: boolean): unknown {
  if (isObject(name)) return undefined;
  const given = byText ? String(name) : name;
  if (!coerce || cases.has(given)) return given;
  const spelledAs = (value: unknown) =>
    [...cases.keys()].find((listed) => String(listed) === String(value));
  const state = boolean.coerce!(name);
  return spelledAs(name) ?? (state === undefined ? undefined : spelledAs(state)) ?? given;
}

const tagsOf = ({ cases }: Cases, part: Converter) =>
  [...cases.keys()].filter((name) => cases.get(name)!.target === part.target);

const tagField = (part: Converter, tag: string, mode: Mode) =>
  membersOf(part, mode).find(({ name }) => name === tag);

/** The tag of an object that is keyed by property names. */
function tagByKey({ tag, parts }: TaggedType, value: Dict, mode: Mode): unknown {
  const valueFor = (part: Converter) => get(value, tagField(part, tag, mode)?.key ?? tag);
  return get(value, tag) ?? parts.map(valueFor).find((name) => name != null);
}

function refuseTag({ tag, cases }: Cases, name: unknown, run: Run, depth: number) {
  const values = [...cases.keys()];
  const expected = `one of ${listOf(values)}`;
  const inner = run.enter(depth, [tag]);
  if (name === undefined) return run.missing(inner, { kind: 'enum', expected, values });
  return run.unexpected(inner, 'unknown_tag', expected, name, {
    expected: 'enum',
    values,
    ...receptionOf(name),
  });
}

/** Does the class alone tell its tag? */
const isImplied = (type: Cases, part: Converter) =>
  part !== type.fallback && tagsOf(type, part).length === 1;

/** Past this many cases, looking one up is quicker than testing for each. */
const MAX_BRANCHES = 16;

const withBranches = (general: Step, branches: Branch[], mode: Mode): Step =>
  (branches.length <= MAX_BRANCHES &&
    services.fastPaths?.choice({ branches, general, isExclusive: true }, mode)) ||
  general;

/** Where neither a field nor the class itself tells the tag, the instance must remember it. */
function caseInflater(type: TaggedType, part: Converter, scope: Scope): Step {
  const { tag } = type;
  const inflate = part.inflater({ ...scope, tag });
  if (tagField(part, tag, scope.mode)) return inflate;
  const isTold = isImplied(type, part);
  return (value, run, depth, parent) => {
    const self = inflate(value, run, depth, parent);
    const given = get(value as Dict, tag);
    const listed = listedTag(type, given, scope.coerce);
    const name = type.byText && listed === String(given) ? given : listed;
    if (!isObject(self) || name === undefined || (isTold && type.cases.has(name))) return self;
    const kept = memory.get(self) ?? new KeptKeys({});
    // Any other memory has the whole object, tag and all.
    if (kept instanceof KeptKeys) setMemory(self, new KeptKeys({ [tag]: name, ...kept.source }));
    return self;
  };
}

function inflater(type: TaggedType, scope: Scope): Step {
  const { mode } = scope;
  const steps = new Map(type.parts.map((part) => [part, caseInflater(type, part, scope)]));
  const general: Step = (value, run, depth, parent) => {
    if (!isPlain(value)) {
      if (type.is(value)) return value;
      if (!hasFields(value)) return run.mismatch(depth, type, value);
    }
    const name = mode.options.byKey ? tagByKey(type, value, mode) : get(value, type.tag);
    const listed = type.cases.get(listedTag(type, name, scope.coerce));
    const part = listed ?? (isObject(name) ? undefined : type.fallback);
    return part ? steps.get(part)!(value, run, depth, parent) : refuseTag(type, name, run, depth);
  };
  if (mode.options.byKey || isBuiltInKey(type.tag)) return general;
  const branches = [...type.cases].map(([name, part]): Branch => {
    const step = isImplied(type, part)
      ? part.inflater({ ...scope, tag: type.tag })
      : steps.get(part)!;
    const test = { keys: [type.tag], mayBeAbsent: false, forms: Form.any, values: [name] };
    return { step, forms: Form.object, tests: [test] };
  });
  return withBranches(general, branches, mode);
}

/** The class of a plain copy that has no tag, if just one has a field for each of its keys. */
function onlyFit({ parts }: TaggedType, copy: Dict, mode: Mode): Converter | undefined {
  const keys = Object.keys(copy).filter((key) => copy[key] !== undefined);
  const fits = parts.filter((part) =>
    keys.every((key) => membersOf(part, mode).some((member) => member.key === key)),
  );
  return fits.every(({ target }) => target === fits[0]!.target) ? fits[0] : undefined;
}

function deflater(type: TaggedType, scope: Scope): Step {
  const { tag, parts, fallback } = type;
  const steps = new Map(parts.map((part) => [part, part.deflater({ ...scope, tag })]));
  const defaultTags = new Map(parts.map((part) => [part, tagsOf(type, part)[0]]));
  const byPrototype = new Map(parts.map((part) => [part.target!.prototype as unknown, part]));

  function caseOfInstance(value: object): Converter | undefined {
    const prototype = prototypeOf(value);
    return prototype ? (byPrototype.get(prototype) ?? caseOfInstance(prototype)) : undefined;
  }

  const general: Step = (value, run, depth) => {
    if (!isObject(value)) return run.mismatch(depth, type, value);
    let part = caseOfInstance(value);
    const given = part ? undefined : tagByKey(type, value, scope.mode);
    if (given === undefined) part ??= onlyFit(type, value, scope.mode);
    else part = type.cases.get(listedTag(type, given)) ?? fallback;
    if (!part) return refuseTag(type, given, run, depth);

    const json = steps.get(part)!(value, run, depth);
    const remembersTag = part === fallback && memory.get(value);
    const name = given ?? (remembersTag ? undefined : defaultTags.get(part));
    if (!isObject(json) || name === undefined || get(json, tag) !== undefined) return json;
    return { [tag]: name, ...json };
  };
  const listed = [...byPrototype.values()].filter((part) => part !== fallback);
  const branches = listed.map((part): Branch => {
    const leading = { [tag]: defaultTags.get(part) };
    return { step: steps.get(part)!, forms: 0, tests: [], target: part.target, leading };
  });
  return withBranches(general, branches, scope.mode);
}
