import type { Mode } from '../../engine/converter.js';
import { onlyKeysTest } from '../../engine/fast/known-keys.js';
import { locate } from '../../engine/program.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import type { Declaration } from '../../metadata/store.js';
import { messageOf } from '../../support/excerpt.js';
import { extra } from '../../support/extra.js';
import { firstKeysOf, getAt, ownerOfKeys } from '../../support/key-paths.js';
import { namingOf } from '../../support/naming.js';
import { classOf, type Dict, get, isArray, isObject, isPlain } from '../../support/objects.js';

// A rule may depend on a key that was sent, although the instance does not keep it. So rules are given
// a view of the instance that has those keys too.

/** Maps an instance to the view that its rules get in its place, for as long as they may run. */
export const ruleSubjects = new WeakMap<object, object>();

/** Set on a field that `whitelist` keeps from being read, because it has no rule. */
export const isUnlisted = extra<BoundField, boolean>();

/** Set on the fields of a class that takes only its own keys, such as a DTO under `@Exclude()`. */
export const hidesOtherKeys = extra<Declaration, boolean>();

/**
 * Finds the extra keys of a class's input, which its instances do not keep, and shows them to
 * rules.
 */
export class SentKeys {
  /**
   * The keys of declared fields. These are never extra, so a value sent for a field with
   * `input: false` stays hidden.
   */
  private readonly declaredKeys = new Set<string>();
  private readonly isClosed: boolean;
  private hasOnlyDeclaredKeys: ((input: Dict) => boolean) | undefined;

  constructor(private readonly boundClass: BoundClass) {
    for (const field of boundClass.fields.filter((each) => !isUnlisted.get(each))) {
      for (const key of [field.key, ...firstKeysOf(field.names[0]!)]) this.declaredKeys.add(key);
    }
    this.isClosed = boundClass.fields.some(({ declared }) => hidesOtherKeys.get(declared));
  }

  /** Returns the cached `SentKeys` of a bound class. */
  static of(boundClass: BoundClass): SentKeys {
    return boundClass.mode.cached(boundClass, () => new SentKeys(boundClass));
  }

  /** True if the input has a key that the instance does not keep. */
  hasExtraKeys(input: Dict): boolean {
    for (const key in ownerOfKeys.get(input) ?? input) if (this.isExtraKey(key)) return true;
    return false;
  }

  /**
   * Returns the object to give a rule that has no condition: a view if the input has extra keys, or
   * else `self`. Generated code calls this method by name.
   */
  subjectOf(self: Dict, input: Dict): object {
    this.hasOnlyDeclaredKeys ??= onlyKeysTest([...this.declaredKeys], this.boundClass.mode);
    const mayHaveOthers = !this.hasOnlyDeclaredKeys(input) || !!ownerOfKeys.get(input);
    return mayHaveOthers && this.hasExtraKeys(input) ? this.makeView(self, input) : self;
  }

  /**
   * Makes a Proxy of `self` that also has the input's extra keys. Nested instances get views too.
   */
  makeView(self: Dict, input: Dict): object {
    const sentAs = (key: PropertyKey) => this.getExtraValue(key, ownerOfKeys.get(input) ?? input);
    const view: object = new Proxy(self, {
      has: (_, key) => key in self || sentAs(key) !== undefined,
      get: (_, key) => {
        // A Proxy may not misreport a frozen property.
        if (Object.hasOwn(self, key) && Object.isFrozen(self)) return self[key as string];
        const sent = sentAs(key);
        if (sent !== undefined) return sent;
        const value = readWithView(view, self, key);
        const field = isObject(value) && this.boundClass.fields.find((each) => each.key === key);
        return field
          ? makeNestedView(value, getAt(input, locate(field, input)), field.scope.mode)
          : value;
      },
    });
    return view;
  }

  private isExtraKey(key: string): boolean {
    return (
      !this.isClosed && !this.declaredKeys.has(key) && !(key in this.boundClass.target.prototype)
    );
  }

  /**
   * Returns the extra value sent for a property, under the JSON key that it would have or its own
   * name.
   */
  private getExtraValue(key: PropertyKey, input: Dict): unknown {
    if (typeof key !== 'string' || !this.isExtraKey(key)) return undefined;
    const { plan, mode } = this.boundClass;
    const { naming, keyPrefix = '' } = mode.options;
    const name = keyPrefix + ((namingOf(plan.options.naming) ?? naming)?.(key) ?? key);
    return (this.isExtraKey(name) ? get(input, name) : undefined) ?? get(input, key);
  }
}

/** Returns a view of a field's value, or the value itself if its input can have no extra keys. */
function makeNestedView(value: unknown, raw: unknown, mode: Mode): unknown {
  if (isArray(value) && isArray(raw) && value.length === raw.length) {
    const views = value.map((item, index) => makeNestedView(item, raw[index], mode));
    return views.some((view, index) => view !== value[index]) ? views : value;
  }
  if (!isObject(value) || !isPlain(raw) || !mode.typeOfInstance(value)) return value;
  const sent = SentKeys.of(bindClass(classOf(value), mode));
  return sent.hasExtraKeys(raw) || Object.values(raw).some(isObject)
    ? sent.makeView(value, raw)
    : value;
}

/**
 * Reads a property, with the view as `this` for a getter or a method. Falls back to the instance if
 * that throws because of #private state.
 */
function readWithView(view: object, self: Dict, key: PropertyKey): unknown {
  function withView<T>(use: (receiver: object) => T): T {
    try {
      return use(view);
    } catch (error) {
      if (!/private/i.test(messageOf(error))) throw error;
      return use(self);
    }
  }
  const value = withView((receiver): unknown => Reflect.get(self, key, receiver));
  const isMethod =
    typeof value === 'function' && key !== 'constructor' && !Object.hasOwn(self, key);
  if (!isMethod) return value;
  return (...args: unknown[]) => withView((receiver): unknown => value.apply(receiver, args));
}
