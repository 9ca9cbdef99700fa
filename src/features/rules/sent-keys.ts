import type { BoundField } from '../../metadata/bound-field.js';
import type { Declaration } from '../../metadata/store.js';
import { messageOf } from '../../support/excerpt.js';
import { extra } from '../../support/extra.js';
import { firstKeysOf } from '../../support/key-paths.js';
import type { Dict } from '../../support/objects.js';

/** While an object's rules run: the object as they see it, where that is not the instance itself. */
export const ruleSubjects = new WeakMap<object, object>();

/** Set on a field that is not read only because no rule names it. */
export const isUnlisted = extra<BoundField, boolean>();

/** Set on the fields of a class that takes none but its own keys, as a DTO under `@Exclude()`. */
export const hidesOtherKeys = extra<Declaration, boolean>();

/**
 * Gives a function that finds what an input sent and the instance does not keep, since a rule may
 * depend on it. A field that is declared and not read, as under `input: false`, stays unseen.
 */
export function sentKeysOf(fields: readonly BoundField[]): (input: Dict) => Dict | undefined {
  const taken = new Set<unknown>();
  for (const field of fields) {
    if (!isUnlisted.get(field))
      for (const key of [field.key, ...firstKeysOf(field.names[0]!)]) taken.add(key);
  }
  const prototype = fields[0]!.plan.target.prototype as object;
  const isClosed = fields.some(({ declared }) => hidesOtherKeys.get(declared));
  return (input) => {
    let sent: Dict | undefined;
    for (const key in input) {
      if (!isClosed && !taken.has(key) && !(key in prototype)) (sent ??= {})[key] = input[key];
    }
    return sent;
  };
}

/** `self`, with the keys in `sent` too. */
export function viewWith(self: Dict, sent: Dict): object {
  /** A getter or a method sees the view, unless it needs the instance for its #private state. */
  function withView<T>(use: (receiver: object) => T): T {
    try {
      return use(view);
    } catch (error) {
      if (!/private/i.test(messageOf(error))) throw error;
      return use(self);
    }
  }

  const isSent = (key: PropertyKey) => Object.hasOwn(sent, key);
  const view: object = new Proxy(self, {
    has: (_, key) => isSent(key) || key in self,
    get(_, key) {
      // A Proxy may not misreport a frozen property.
      const isFixed = Object.hasOwn(self, key) && Object.isFrozen(self);
      if (isSent(key) && !isFixed) return sent[key as string];
      const value = withView((receiver): unknown => Reflect.get(self, key, receiver));
      const isMethod =
        typeof value === 'function' && key !== 'constructor' && !Object.hasOwn(self, key);
      if (!isMethod) return value;
      return (...args: unknown[]) => withView((receiver): unknown => value.apply(receiver, args));
    },
  });
  return view;
}
