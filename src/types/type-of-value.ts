import type { Converter } from '../engine/converter.js';
import { opaque } from './stand-ins.js';

/** The innermost type that a finished value has. */
export function typeOfValue(type: Converter, value: unknown): Converter {
  if (type.forwardsTo) return typeOfValue(type.forwardsTo(), value);
  const { parts } = type;
  if (!parts || type.element || type.target || type.converts === 'codec') return type;
  const part = type.choice ? parts.find((each) => each.is(value)) : parts[0];
  return part ? typeOfValue(part, value) : opaque;
}
