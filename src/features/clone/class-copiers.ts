import { holdsReference, type Mode } from '../../engine/converter.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { type Class, classOf } from '../../support/objects.js';
import { copyInstance } from '../edits/copy-instance.js';
import { compileCopier, type CopyInstance } from './compile-copier.js';
import { stateGettersOf } from './lost-state.js';

/** How the instances of one class are copied. */
export interface ClassCopier {
  readonly boundClass: BoundClass;
  readonly copy: CopyInstance;
  /** The getters that may expose private state which no constructor argument carries. */
  readonly stateGetters: readonly string[];
  /** True if any field's type holds a reference. */
  readonly holdsReferences: boolean;
}

/**
 * Returns a function that finds the cached copier for a value's class, or null if that is not
 * mapped.
 */
export function classCopierLookup(mode: Mode): (value: object) => ClassCopier | null {
  return mode.cached(classCopierLookup, () => {
    const copiers = new WeakMap<Class, ClassCopier | null>();
    return (value) => {
      const target = classOf(value);
      if (typeof target !== 'function') return null;
      const known = copiers.get(target);
      if (known !== undefined) return known;
      const copier = mode.typeOfInstance(value) ? makeClassCopier(bindClass(target, mode)) : null;
      copiers.set(target, copier);
      return copier;
    };
  });
}

const makeClassCopier = (boundClass: BoundClass): ClassCopier => ({
  boundClass,
  copy: compileCopier(boundClass) ?? copyInstance,
  stateGetters: stateGettersOf(boundClass),
  holdsReferences: boundClass.fields.some(({ type }) => holdsReference(type)),
});
