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
  /** Its getters that may show private state which no argument carries. */
  readonly stateGetters: readonly string[];
  readonly holdsReferences: boolean;
}

/** Gives the function that finds a class's copier. That gives null for a class that is not mapped. */
export function classCopiersIn(mode: Mode): (value: object) => ClassCopier | null {
  return mode.cached(classCopiersIn, () => {
    const copiers = new WeakMap<Class, ClassCopier | null>();
    return (value) => {
      const target = classOf(value);
      if (typeof target !== 'function') return null;
      const known = copiers.get(target);
      if (known !== undefined) return known;
      const copier = mode.typeOfInstance(value) ? makeCopier(bindClass(target, mode)) : null;
      copiers.set(target, copier);
      return copier;
    };
  });
}

const makeCopier = (boundClass: BoundClass): ClassCopier => ({
  boundClass,
  copy: compileCopier(boundClass) ?? copyInstance,
  stateGetters: stateGettersOf(boundClass),
  holdsReferences: boundClass.fields.some(({ type }) => holdsReference(type)),
});
