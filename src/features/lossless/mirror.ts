import { type Converter, hasCoercions, type Mode } from '../../engine/converter.js';
import { memory } from '../../engine/memory.js';
import { onlyKeyOf } from '../../engine/program.js';
import { takesFields } from '../../metadata/arguments.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { type Dict, isArray, isObject } from '../../support/objects.js';
import { spellings } from '../text/exact-numbers.js';

// A field is mirrored if its JSON is just the sources of the instances that it holds, or primitives
// that it holds as they came. It then needs no baseline: writing its value gives that JSON back.

export const MIRRORED = Symbol('mirrored');

function canMirror(given: Converter, mode: Mode): boolean {
  const type = given.nonNull ?? given;
  if (type.primitive) return true;
  if (type.kind === 'array' && type.container === 'json') return canMirror(type.parts![0]!, mode);
  return !!type.target && !type.partial && !hasCoercions(type.target, mode);
}

/** Returns, by field index, the JSON key of each field that may be mirrored. */
export function mirrorKeysOf({ fields, plan, mode }: BoundClass): (string | undefined)[] {
  // Any of these could reorder a list before it is remembered.
  const runsCode =
    takesFields(plan) ||
    plan.fields.some((field) => field.backing ?? typeof field.default === 'function');
  return fields.map((field) => {
    const name = onlyKeyOf(field);
    const isPlain = field.reads && field.writes && field.isBare('inflater') && !field.defer;
    return !runsCode && isPlain && canMirror(field.type, mode) ? name : undefined;
  });
}

/** Returns a copy of `raw` made of the sources and primitives in `value`, or undefined if the two do not match. */
export function mirrorOf(raw: unknown, value: unknown): unknown {
  if (!isObject(raw)) return raw === value ? raw : undefined;
  if (!isObject(value) || value === raw) return undefined;
  if (!isArray(raw)) return raw.constructor === Object ? wholeSourceOf(value) : undefined;
  if (!isArray(value) || value.length !== raw.length || spellings.get(raw)) return undefined;
  const copy = new Array<unknown>(raw.length);
  for (let index = 0; index < raw.length; index++) {
    copy[index] = mirrorOf(raw[index], value[index]);
    if (copy[index] === undefined) return undefined;
  }
  return copy;
}

function wholeSourceOf(instance: object): Dict | undefined {
  const remembered = memory.get(instance);
  return remembered?.original && remembered.source;
}
