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

/** The innermost type that decides the shape of `json`. It sees through codecs and transforms. */
export function shapingType(type: Converter, json: unknown, mode: Mode): Converter {
  if (type.partial) return type;
  const inner = innerType(type, json, mode);
  return inner ? shapingType(inner, json, mode) : type;
}

function innerType(type: Converter, json: unknown, mode: Mode): Converter | undefined {
  if (type.choice && json === undefined) return undefined;
  const likeliest = type.choice && isPlain(json) && likeliestClass(type.parts ?? [], json, mode);
  if (likeliest) return likeliest;
  const chosen = type.choose?.(json, { mode, coerce: true })?.type;
  if (chosen) return chosen;
  if (type.choice) return type.parts?.find((part) => takes(part, formOf(json), mode));
  return type.kind === 'wrapper' ? type.parts![0] : undefined;
}

/** The class in a union that has most of an object's keys, and no literal that it contradicts. */
function likeliestClass(members: Converter[], object: Dict, mode: Mode): Converter | undefined {
  let best: Converter | undefined;
  let most = 0;
  for (const member of members) {
    const given = fieldsOf(shapingType(member, object, mode), mode)
      .map(({ type, names }) => ({ type, value: get(object, String(names[0]![0])) }))
      .filter(({ value }) => value !== undefined);
    if (given.length <= most || given.some(({ type, value }) => contradicts(value, type))) continue;
    best = member;
    most = given.length;
  }
  return best;
}

const contradicts = (value: unknown, type: Converter) =>
  type.values && !type.is(value) && type.coerce?.(value) === undefined;

/** The fields that are read from the input, if the type is a class. */
export const fieldsOf = ({ target }: Converter, mode: Mode): BoundField[] =>
  target ? bindClass(target, mode).fields.filter(({ reads }) => reads) : [];

export const elementOf = (type: Converter, key: string | number): Converter =>
  type.element?.(key) ?? opaque;

export const takes = (type: Converter, form: number, mode: Mode): boolean =>
  (type.forms(mode) & form) > 0;

const takesOnly = (type: Converter, form: number, mode: Mode) =>
  (type.forms(mode) & ~Form.null) === form;

/** Is it an array, a set or a tuple? */
export const isList = (type: Converter, mode: Mode): boolean =>
  takesOnly(shapingType(type, undefined, mode), Form.array, mode);

export function isCheckbox(type: Converter, mode: Mode): boolean {
  const inner = shapingType(type, undefined, mode);
  return inner.coercesTo ? isCheckbox(inner.coercesTo, mode) : takesOnly(inner, Form.boolean, mode);
}

/** The key of a tagged union's tag, if that is a checkbox. */
export function checkboxTagOf(type: Converter, mode: Mode): string | undefined {
  const { tag, cases } = shapingType(type, undefined, mode) as Partial<TaggedType>;
  const isBoolean = (name: unknown) => /^(?:true|false)$/.test(String(name));
  return tag?.length === 1 && [...cases!.keys()].every(isBoolean) ? (tag[0] as string) : undefined;
}

/** The type of a DTO's field takes lists and lone values alike, so the compiler's word counts. */
export function typeOfField({ type, plan, key, mode }: BoundField): Converter {
  if (designType(plan.target, key) !== Array || isList(type, mode)) return type;
  return takes(type, Form.array, mode) ? arrayOf(elementOf(shapingType(type, [], mode), 0)) : type;
}

/** How many levels of an object's keys its tags may lie under. */
export const tagDepthOf = ({ tag, element, parts = [] }: Converter): number =>
  Math.max(tag?.length ?? 1, ...(element ? [] : parts.map(tagDepthOf)));

/** The type of what an object has under a key that no field takes. */
export function typeUnder(key: string, type: Converter, mode: Mode): Converter {
  const isContent = isEnvelope(type) && takesKey(contentPathOf(type, mode), key);
  return isContent ? type.parts[0] : elementOf(type, key);
}
