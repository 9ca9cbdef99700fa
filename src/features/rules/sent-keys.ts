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

/** While an object's rules may run: the object as they see it, where that is not the instance itself. */
export const ruleSubjects = new WeakMap<object, object>();

/** Set on a field that is not read only because no rule names it. */
export const isUnlisted = extra<BoundField, boolean>();

/** Set on the fields of a class that takes none but its own keys, as a DTO under `@Exclude()`. */
export const hidesOtherKeys = extra<Declaration, boolean>();

/** The keys of a class's input that its instances do not keep. */
export class SentKeys {
  /** A field that is declared and not read, as under `input: false`, stays unseen. */
  private readonly taken = new Set<string>();
  private readonly isClosed: boolean;
  private hasOnlyTaken: ((input: Dict) => boolean) | undefined;

  constructor(private readonly boundClass: BoundClass) {
    for (const field of boundClass.fields.filter((each) => !isUnlisted.get(each))) {
      for (const key of [field.key, ...firstKeysOf(field.names[0]!)]) this.taken.add(key);
    }
    this.isClosed = boundClass.fields.some(({ declared }) => hidesOtherKeys.get(declared));
  }

  static of(boundClass: BoundClass): SentKeys {
    return boundClass.mode.cached(boundClass, () => new SentKeys(boundClass));
  }

  areIn(input: Dict): boolean {
    for (const key in ownerOfKeys.get(input) ?? input) if (this.isFree(key)) return true;
    return false;
  }

  /** `self` as a rule that has no condition sees it. */
  subjectOf(self: Dict, input: Dict): object {
    this.hasOnlyTaken ??= onlyKeysTest([...this.taken], this.boundClass.mode);
    const mayHaveOthers = !this.hasOnlyTaken(input) || !!ownerOfKeys.get(input);
    return mayHaveOthers && this.areIn(input) ? this.viewOf(self, input) : self;
  }

  /** `self`, with what `input` sent besides. So are the instances within it. */
  viewOf(self: Dict, input: Dict): object {
    const sentAs = (key: PropertyKey) => this.sentAs(key, ownerOfKeys.get(input) ?? input);
    const view: object = new Proxy(self, {
      has: (_, key) => key in self || sentAs(key) !== undefined,
      get: (_, key) => {
        // A Proxy may not misreport a frozen property.
        if (Object.hasOwn(self, key) && Object.isFrozen(self)) return self[key as string];
        const sent = sentAs(key);
        if (sent !== undefined) return sent;
        const value = readThrough(view, self, key);
        const field = isObject(value) && this.boundClass.fields.find((each) => each.key === key);
        return field
          ? viewWithin(value, getAt(input, locate(field, input)), field.scope.mode)
          : value;
      },
    });
    return view;
  }

  private isFree(key: string): boolean {
    return !this.isClosed && !this.taken.has(key) && !(key in this.boundClass.target.prototype);
  }

  /** What was sent for a property, under its own name or the JSON key that it would have. */
  private sentAs(key: PropertyKey, input: Dict): unknown {
    if (typeof key !== 'string' || !this.isFree(key)) return undefined;
    const { plan, mode } = this.boundClass;
    const { naming, keyPrefix = '' } = mode.options;
    const name = keyPrefix + ((namingOf(plan.options.naming) ?? naming)?.(key) ?? key);
    return (this.isFree(name) ? get(input, name) : undefined) ?? get(input, key);
  }
}

/** The view of a field's value, which is the value itself if nothing more was sent for it. */
function viewWithin(value: unknown, raw: unknown, mode: Mode): unknown {
  if (isArray(value) && isArray(raw) && value.length === raw.length) {
    const views = value.map((item, index) => viewWithin(item, raw[index], mode));
    return views.some((view, index) => view !== value[index]) ? views : value;
  }
  if (!isObject(value) || !isPlain(raw) || !mode.typeOfInstance(value)) return value;
  const sent = SentKeys.of(bindClass(classOf(value), mode));
  return sent.areIn(raw) || Object.values(raw).some(isObject) ? sent.viewOf(value, raw) : value;
}

/** A getter or a method sees the view, unless it needs the instance for its #private state. */
function readThrough(view: object, self: Dict, key: PropertyKey): unknown {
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
