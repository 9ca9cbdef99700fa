import type { Converter } from '../engine/converter.js';
import { classOf, isObject } from '../support/objects.js';
import { opaque } from './stand-ins.js';

/** An instance's very class goes before any that it extends. */
const memberOf = (parts: Converter[], value: unknown) =>
  (isObject(value) && parts.find((each) => each.target === classOf(value) && each.is(value))) ||
  parts.find((each) => each.is(value));

/** The innermost type that a finished value has. */
export function typeOfValue(type: Converter, value: unknown): Converter {
  if (type.forwardsTo) return typeOfValue(type.forwardsTo(), value);
  const { parts } = type;
  if (!parts || type.element || type.target || type.converts === 'codec') return type;
  const part = type.choice || type.tag !== undefined ? memberOf(parts, value) : parts[0];
  return part ? typeOfValue(part, value) : opaque;
}
