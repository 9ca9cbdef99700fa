import type { Converter, Mode } from '../engine/converter.js';
import { bindClass } from './bind.js';
import type { BoundField } from './bound-field.js';

const isMappedHere = ({ reads, writes }: BoundField) => reads || writes;

/** `type`, and each type that a value of it may hold, through the fields that it `follows`. */
export function* typesIn(
  type: Converter,
  mode: Mode,
  follows = isMappedHere,
): Generator<Converter> {
  // A Set's iterator also visits what is added on the way.
  const types = new Set([type]);
  for (const each of types) {
    yield each;
    const { parts = [], transparent, target = transparent, forwardsTo } = each;
    for (const part of forwardsTo ? [forwardsTo()] : parts) types.add(part);
    for (const field of target ? bindClass(target, mode).fields : []) {
      if (follows(field)) types.add(field.type);
    }
  }
}

/** Could a value of `type` hold an instance of a class, or a partial one? */
export const holdsClass = ({ target, forwardsTo, parts }: Converter): boolean =>
  !!(target ?? forwardsTo) || !!parts?.some(holdsClass);

/** The first field that passes `test`, in any class that a value of `type` may hold. */
export function findField(
  type: Converter,
  mode: Mode,
  test: (field: BoundField) => unknown,
): BoundField | undefined {
  for (const { transparent, target = transparent } of typesIn(type, mode)) {
    const found = target && bindClass(target, mode).fields.find(test);
    if (found) return found;
  }
  return undefined;
}
