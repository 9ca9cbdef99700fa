import type { Converter, Mode } from '../../engine/converter.js';
import { Form, formOf } from '../../engine/form.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { designType } from '../../metadata/store.js';
import { takesKey } from '../../support/key-paths.js';
import { type Dict, get, isPlain } from '../../support/objects.js';
import { arrayOf } from '../../types/lists.js';
import { opaque } from '../../types/stand-ins.js';
import { contentPathOf, isEnvelope, type TaggedType } from '../tags/cases.js';

// A form does not say what is a list, an object or a checkbox, so its types are asked.

/** Returns the innermost type that decides the shape of `json`, through codecs and transforms. */
export function shapingType(type: Converter, json: unknown, mode: Mode): Converter {
  if (type.partial) return type;
  const inner = innerType(type, json, mode);
  return inner ? shapingType(inner, json, mode) : type;
}

/** Returns the next type inward that would read `json`, or undefined if there is none. */
function innerType(type: Converter, json: unknown, mode: Mode): Converter | undefined {
  if (type.choice && json === undefined) return undefined;
  const likeliest = type.choice && isPlain(json) && likeliestClass(type.parts ?? [], json, mode);
  if (likeliest) return likeliest;
  const chosen = type.choose?.(json, { mode, coerce: true })?.type;
  if (chosen) return chosen;
  if (type.choice) return type.parts?.find((part) => acceptsForm(part, formOf(json), mode));
  return type.kind === 'wrapper' ? type.parts![0] : undefined;
}

/**
 * Returns the member with fields for most of the object's keys, and no literal that it contradicts.
 */
function likeliestClass(members: Converter[], object: Dict, mode: Mode): Converter | undefined {
  let best: Converter | undefined;
  let most = 0;
  for (const member of members) {
    const given = inputFieldsOf(shapingType(member, object, mode), mode)
      .map(({ type, names }) => ({ type, value: get(object, String(names[0]![0])) }))
      .filter(({ value }) => value !== undefined);
    if (given.length <= most || given.some(({ type, value }) => contradictsLiteral(value, type)))
      continue;
    best = member;
    most = given.length;
  }
  return best;
}

/** True if the type is a literal or an enum, and rejects the value even with coercion. */
const contradictsLiteral = (value: unknown, type: Converter) =>
  type.values && !type.is(value) && type.coerce?.(value) === undefined;

/** Returns the fields that are read from the input, or none if the type is not a class. */
export const inputFieldsOf = ({ target }: Converter, mode: Mode): BoundField[] =>
  target ? bindClass(target, mode).fields.filter(({ reads }) => reads) : [];

/** Returns the type of a container's element, or `opaque` if the type has none. */
export const elementTypeAt = (type: Converter, key: string | number): Converter =>
  type.element?.(key) ?? opaque;

/** True if the type accepts JSON of this form. */
export const acceptsForm = (type: Converter, form: number, mode: Mode): boolean =>
  (type.forms(mode) & form) > 0;

/** True if the type accepts JSON of this form and no other, null aside. */
const acceptsOnlyForm = (type: Converter, form: number, mode: Mode) =>
  (type.forms(mode) & ~Form.null) === form;

/** True if the type is an array, a set or a tuple. */
export const isList = (type: Converter, mode: Mode): boolean =>
  acceptsOnlyForm(shapingType(type, undefined, mode), Form.array, mode);

/** True if the type reads only booleans, so that its input is a checkbox. */
export function isCheckbox(type: Converter, mode: Mode): boolean {
  const inner = shapingType(type, undefined, mode);
  return inner.coercesTo
    ? isCheckbox(inner.coercesTo, mode)
    : acceptsOnlyForm(inner, Form.boolean, mode);
}

/** Returns the key of a tagged union's tag, if its only values are true and false. */
export function checkboxTagOf(type: Converter, mode: Mode): string | undefined {
  const { tag, cases } = shapingType(type, undefined, mode) as Partial<TaggedType>;
  const isBoolean = (name: unknown) => /^(?:true|false)$/.test(String(name));
  return tag?.length === 1 && [...cases!.keys()].every(isBoolean) ? (tag[0] as string) : undefined;
}

/**
 * Returns the type to shape a field by. A DTO's field accepts lists and single values alike, so it
 * is treated as a list if TypeScript emitted `Array` as its type.
 */
export function typeOfField({ type, plan, key, mode }: BoundField): Converter {
  if (designType(plan.target, key) !== Array || isList(type, mode)) return type;
  return acceptsForm(type, Form.array, mode)
    ? arrayOf(elementTypeAt(shapingType(type, [], mode), 0))
    : type;
}

/** Returns the length of the longest tag path in the type, and at least 1. */
export const tagDepthOf = ({ tag, element, parts = [] }: Converter): number =>
  Math.max(tag?.length ?? 1, ...(element ? [] : parts.map(tagDepthOf)));

/** Returns the type of the value under a key that belongs to no field: content, or an element. */
export function typeUnder(key: string, type: Converter, mode: Mode): Converter {
  const isContent = isEnvelope(type) && takesKey(contentPathOf(type, mode), key);
  return isContent ? type.parts[0] : elementTypeAt(type, key);
}
