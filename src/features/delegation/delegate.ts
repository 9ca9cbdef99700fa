import { mappingError, refuse } from '../../support/errors.js';
import { quote } from '../../support/excerpt.js';
import { type Class, type Dict, isArray } from '../../support/objects.js';
import { addInspectHook } from '../managed/inspect.js';

/** A list of members, or for each local name the remote one and any leading arguments. */
export type Delegated =
  | readonly string[]
  | Readonly<Record<string, string | readonly [remote: string, ...leadingArguments: unknown[]]>>;

type Forwarding = [local: string, remote: string, ...leadingArguments: unknown[]];

/** Normalizes the argument of `@Delegate` to a list of forwardings. */
export const forwardingsOf = (names: Delegated): Forwarding[] =>
  (isArray(names)
    ? names.map((name) => [name, name])
    : Object.entries(names).map((entry) => entry.flat())) as Forwarding[];

/**
 * Defines accessors on `owner`'s prototype that forward to the value of the field `key`. Throws if
 * the class already has a member of the same name.
 */
export function defineForwarders(
  owner: Class,
  key: string,
  forwardings: Forwarding[],
  fallback?: (self: object) => unknown,
): void {
  const prototype = owner.prototype as object;
  refuse(
    owner.name,
    forwardings
      .filter(([local]) => Object.hasOwn(prototype, local))
      .map(
        ([local]) =>
          `${key}: the class already has ${quote(local)}. Remove it, or write @Delegate({ otherName: ${quote(local)} })`,
      ),
  );
  for (const [local, remote, ...leading] of forwardings) {
    const targetOf = (self: Dict) => {
      const target = self[key] ?? fallback?.(self);
      if (target != null) return target as Dict;
      throw mappingError(
        'missing',
        `${owner.name}.${local} is delegated to ${key}, which is not set`,
        { expected: 'object' },
        [key],
      );
    };
    Object.defineProperty(prototype, local, {
      configurable: true,
      get(this: Dict) {
        // Frameworks and mocking tools read every member of a prototype.
        if (this === prototype) return undefined;
        const target = targetOf(this);
        const member = target[remote];
        return typeof member === 'function' ? (member.bind(target, ...leading) as unknown) : member;
      },
      set(this: Dict, value: unknown) {
        targetOf(this)[remote] = value;
      },
    });
  }
  addInspectHook(prototype);
}
