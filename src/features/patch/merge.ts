import { cachedByType, type Converter, type Mode, type Scope } from '../../engine/converter.js';
import { respelled } from '../../engine/memory.js';
import { isKnownKey, locate } from '../../engine/program.js';
import type { Run } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { findField, holdsClass } from '../../metadata/find-field.js';
import { getAt, putAt, spelledIn } from '../../support/key-paths.js';
import { classOf, type Dict, get, isMap, isObject, isPlain, put } from '../../support/objects.js';
import { markFinished } from '../../types/finished-places.js';
import { keyWriter } from '../../types/keys.js';
import { takesMoreThan } from '../../types/shadowing.js';
import { layersOfValue, typeOfValue } from '../../types/type-of-value.js';
import { flatFields } from '../layout/flatten.js';
import {
  holdsNull,
  layersOf,
  memberAt,
  opened,
  type Position,
  positionOf,
  tagsOf,
} from '../layout/positions.js';
import { contentMode, contentPathOf, isEnvelope, isTagged } from '../tags/cases.js';
import { changesIn, isMappedInstance } from '../updates/changes.js';
import { mergeJSON } from './merge-json.js';
import { keepsMember, mergeAroundContent } from './merge-tags.js';

/** What merging needs of the patch that it is part of. */
export interface Merging {
  readonly run: Run;
  patchInstance(self: Dict, patch: Dict, depth: number, use: InstanceUse): void;
  patchPartial(position: Position, current: Dict, patch: Dict, depth: number): unknown;
}

export interface InstanceUse {
  mode: Mode;
  /** For an instance in a tagged union: the tags that lie in its object. */
  tags?: Scope['tags'];
}

const holdsProtected = /* @__PURE__ */ cachedByType(
  (type, mode) => !!findField(type, mode, ({ isProtected }) => isProtected),
);

/**
 * Does this part of a patch change the value in its place, where any other takes that place? An
 * instance or a Map does so within an update, and wherever taking the place would reset a protected field.
 */
export function isMerged(patch: unknown, { type, mode }: Position): patch is Dict {
  if (isPlain(patch)) return true;
  if (!isObject(patch) || !(mode.options.byKey || holdsProtected(type, mode))) return false;
  const { refers, anything, unwrap } = typeOfValue(type, patch);
  if (unwrap) return !!codecOfClasses(type, patch);
  return !refers && !anything && (isMap(patch) || isMappedInstance(patch, mode));
}

/** The raw value that `patch` makes of `current`. An instance that stays is patched in place. */
export function merge(
  merging: Merging,
  position: Position,
  current: unknown,
  patch: unknown,
  depth: number,
): unknown {
  if (!isMerged(patch, position)) return patch;
  const codec = codecOfClasses(position.type, current);
  if (codec) return mergeThroughCodec(merging, { ...position, type: codec }, current, patch, depth);
  if (!isPlain(patch)) return mergeFinished(merging, position, current, patch, depth);
  const { run } = merging;
  const { type, mode } = position;
  const deflated = () => respelled(run, () => type.deflater({ mode })(current, run, depth));

  const own = typeOfValue(type, current);
  const effect = effectOf(position, current, patch, deflated);
  if (effect === 'coerced') return patch;
  if (effect === 'patched' && isEnvelope(own)) {
    const json = mergeAroundContent(memberAt(position, current), own, deflated(), patch);
    const keys = spelledIn(json, contentPathOf(own, mode));
    const content = { type: own.parts[0], mode: contentMode(mode) };
    const changes = getAt(patch, keys) ?? {};
    putAt(json, keys, merge(merging, content, current, changes, run.enter(depth, keys)));
    return json;
  }
  if (effect === 'patched') {
    const tags = tagsOf(layersOfValue(type, current));
    merging.patchInstance(current as Dict, patch, depth, { mode, tags });
    return current;
  }
  const inner = opened(position, patch);
  if (isPlain(current) && own.partial)
    return merging.patchPartial({ type: own, mode }, current, patch, depth);
  const entries = asObject(current, inner, patch, run);
  if (!isPlain(entries) || !inner.type.element || isEnvelope(inner.type)) {
    return mergeJSON(position, isObject(current) ? deflated() : undefined, patch);
  }
  markFinished(run, depth, Object.keys(patch));
  return mergeKeys(merging, inner, { ...entries }, patch, depth);
}

/** The codec that a finished value belongs to, if it has instances on its wire. */
function codecOfClasses(type: Converter, value: unknown): Converter | undefined {
  const own = typeOfValue(type, value);
  return own.unwrap && holdsClass(own) && own.is(value) ? own : undefined;
}

/** Gives the wire value, from which the codec makes a new value. Its JSON would lack what is hidden. */
function mergeThroughCodec(
  merging: Merging,
  { type, mode }: Position,
  current: unknown,
  patch: unknown,
  depth: number,
): unknown {
  const unwrap = (value: unknown) => type.unwrap!(value, merging.run, depth);
  const changes = !isPlain(patch) && type.is(patch) ? unwrap(patch) : patch;
  return merge(merging, { type: type.parts![0]!, mode }, unwrap(current), changes, depth);
}

/** Merges a Map or an instance, as the JSON that it was made from would be merged. */
function mergeFinished(
  merging: Merging,
  position: Position,
  current: unknown,
  patch: Dict,
  depth: number,
): unknown {
  const { run } = merging;
  if (isMap(patch)) {
    const entries = asObject(patch, opened(position, {}, patch), {}, run);
    return merge(merging, position, current, entries, depth);
  }
  if (current === patch || !isMappedInstance(current, position.mode)) return patch;
  const isAnotherMember = position.type.is(patch) && !(current instanceof classOf(patch));
  if (isAnotherMember) return patch;
  const mode = position.mode.during({ byKey: true });
  const changes = changesIn(patch, bindClass(classOf(current), mode), run, depth);
  merging.patchInstance(current, changes, depth, { mode });
  return current;
}

/** What a patch does with the value in a place. */
export function effectOf(
  position: Position,
  current: unknown,
  patch: Dict,
  deflated: () => unknown,
): 'patched' | 'coerced' | 'rebuilt' {
  const { type, mode, route } = position;
  const layers = layersOf(type, patch, mode);
  const shape = layers.at(-1)!;
  const isOwn = !shape.anything && !layers.some(({ refers }) => refers);
  if (!isOwn || !isObject(current) || !mode.typeOfInstance(current)) return 'rebuilt';

  const { fields } = bindClass(classOf(current), mode);
  const coerces = route?.field.isPrepared || shape.converts === 'coercion';
  // Such a patch is a value for a coercion, and not a change to the instance.
  if (coerces && Object.keys(patch).some((key) => !isKnownKey(fields, key))) return 'coerced';

  const member = memberAt(position, current);
  if (layersOf(member.type, patch, mode).some(isTagged))
    return keepsMember(member, current, patch, deflated) ? 'patched' : 'rebuilt';

  const union = layers.find(({ choice }) => choice);
  if (!union) return 'patched';
  const fitsAnother =
    namesMember(layers) || rulesOut(patch, fields) || fitsLargerMember(union, current, patch, mode);
  return fitsAnother ? 'rebuilt' : 'patched';
}

/** A Map as an object. Keys that have a type are spelled as the patch spells them. */
function asObject(current: unknown, { type: { keys }, mode }: Position, patch: Dict, run: Run) {
  const entries = isMap(current)
    ? [...current]
    : keys && isPlain(current) && Object.entries(current);
  if (!entries) return current;
  if (!keys) return Object.fromEntries(entries) as Dict;
  const written = keyWriter(keys, mode, run.settings);
  const spellings = new Map(Object.keys(patch).map((key) => [written(key), key]));
  const spell = (key: string) => spellings.get(key) ?? key;
  return Object.fromEntries(entries.map(([key, item]) => [spell(written(key)), item]));
}

function mergeKeys(merging: Merging, holder: Position, into: Dict, patch: Dict, depth: number) {
  for (const [key, item] of Object.entries(patch)) {
    if (item === undefined) continue;
    const position = positionOf(key, holder);
    if (item === null && !position.keepsNull) {
      delete into[key];
      continue;
    }
    merging.run.path[depth] = key;
    put(into, key, merge(merging, position, get(into, key), item, depth + 1));
  }
  return into;
}

/** Did the patch have a tag that took it through a tagged union? */
const namesMember = (layers: Converter[]): boolean => layers.slice(0, -1).some(isTagged);

/** Does the patch have the keys of a member that only adds to the instance's class? */
function fitsLargerMember(
  { parts = [] }: Converter,
  current: object,
  patch: Dict,
  mode: Mode,
): boolean {
  const own = mode.classType(classOf(current));
  return parts.some((part) => takesMoreThan(part, own, patch, { direction: 'inflater', mode }));
}

/** Does the patch remove a required field, or change a literal, as for another member of a union? */
const rulesOut = (patch: Dict, fields: readonly BoundField[]) =>
  flatFields(fields).some((field) => {
    const { type } = field;
    const value = getAt(patch, locate(field, patch));
    if (value === null) return field.required && !holdsNull(type);
    return value !== undefined && !isObject(value) && type.discriminates && !type.is(value);
  });
