import type { Converter } from '../engine/converter.js';
import { classOf, isObject } from '../support/objects.js';
import { opaque } from './stand-ins.js';

/** An instance's very class goes before any that it extends. */
const memberOf = (parts: Converter[], value: unknown) =>
  (isObject(value) && parts.find((each) => each.target === classOf(value) && each.is(value))) ||
  parts.find((each) => each.is(value));

/** The part of a type that a finished value belongs to. */
function partFor({ memberFor, choice, parts = [] }: Converter, value: unknown) {
  if (memberFor) return memberFor(value);
  return choice ? memberOf(parts, value) : parts[0];
}

/** The type that `type` hands a finished value to, unless it is the innermost. */
function innerFor(type: Converter, value: unknown): Converter | undefined {
  if (type.forwardsTo) return type.forwardsTo();
  if (!type.parts || type.element || type.target || type.converts === 'codec') return undefined;
  return partFor(type, value) ?? opaque;
}

/** The innermost type that a finished value has. */
export function typeOfValue(type: Converter, value: unknown): Converter {
  const inner = innerFor(type, value);
  return inner ? typeOfValue(inner, value) : type;
}

/** `type`, and each type within it down to that one. */
export function layersOfValue(type: Converter, value: unknown): Converter[] {
  const inner = innerFor(type, value);
  return inner ? [type, ...layersOfValue(inner, value)] : [type];
}
