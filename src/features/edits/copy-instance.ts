import { type Converter, holdsReference, type Mode } from '../../engine/converter.js';
import { memory } from '../../engine/memory.js';
import { Pending } from '../../engine/pending.js';
import { FAIL, type Run } from '../../engine/run.js';
import { takesFields } from '../../metadata/arguments.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { construct } from '../../metadata/construct.js';
import { allRecords } from '../../metadata/store.js';
import { quote } from '../../support/excerpt.js';
import { classOf, type Dict, get, put } from '../../support/objects.js';
import { setMemory } from '../../types/set-memory.js';
import { opaque } from '../../types/stand-ins.js';
import { setWasBuilt, wasBuilt } from '../managed/built.js';
import { reopenForWrites } from '../managed/reopen.js';
import { instantiate } from '../model/instantiate.js';
import { haveEqualContents } from './alike.js';

/** The copy operation, deep or shallow, that an instance is copied within. */
export interface Copying {
  readonly run: Run;
  readonly mode: Mode;
  /** Returns what the copy is to hold in place of `value`. */
  copy(type: Converter, value: unknown, depth: number): unknown;
  /** Records an object's copy, so that sharing and cycles are kept, and returns the copy. */
  recordCopy<T>(original: object, copy: T): T;
}

/**
 * Copies an instance with its fields, other properties and memory. Runs no rules, coercions or
 * hooks.
 */
export function copyInstance(copying: Copying, self: Dict, depth: number): unknown {
  const { run, mode } = copying;
  const boundClass = bindClass(classOf(self), mode);
  const { plan } = boundClass;
  const mark = run.issues.length;

  // Copy the fields first only if the constructor takes them. Copied later, they may form a cycle.
  copying.recordCopy(self, FAIL);
  const given = takesFields(plan) && copyContents(copying, boundClass, self, depth);
  if (run.issues.length > mark) return FAIL;
  const copy = run.attempt(depth, 'constraint', () => {
    assertReconstructible(boundClass, self);
    return given ? instantiate(plan, given, new Set(), run) : construct(plan);
  });
  if (copy === FAIL) return FAIL;
  copying.recordCopy(self, copy);
  const contents = given || copyContents(copying, boundClass, self, depth);
  if (run.issues.length > mark) return FAIL;
  return fillCopy(copying, { boundClass, self, copy, contents }, depth);
}

/** The arguments of `fillCopy`: the original `self`, its new `copy`, and what to store on that. */
interface Filling {
  boundClass: BoundClass;
  self: Dict;
  copy: Dict;
  /** By property name: the content of each field that is not computed. */
  contents: Dict;
  /** True if a property that is not a field is to stay as the copy's constructor set it. */
  keeps?: (key: string) => boolean;
}

/** Stores the contents on the copy, with the other properties and the memory of `self`. */
export function fillCopy(copying: Copying, filling: Filling, depth: number): Dict | typeof FAIL {
  const { run } = copying;
  const { boundClass, self, copy, contents, keeps } = filling;
  const fields = boundClass.fields.filter(({ computed }) => !computed);
  const others = Object.keys(self).filter(
    (key) => !boundClass.plan.byKey.has(key) && !keeps?.(key),
  );
  return run.attempt(depth, 'coercion', () => {
    const finish = reopenForWrites(boundClass, copy, self, run.settings);
    for (const key of others) copyProperty(copying, key, self, copy, depth);
    for (const field of fields) storeOnCopy(field, self, copy, get(contents, field.key), run);
    for (const { key } of fields) if (wasBuilt(self, key)) setWasBuilt(copy, key, true);
    finish();
    const remembered = memory.get(self);
    if (remembered) setMemory(copy, remembered.copyFor?.(self, copy, run.settings) ?? remembered);
    return copy;
  });
}

/** Throws if the constructor needs a hidden argument that the instance has no property for. */
export function assertReconstructible({ fields, name, target }: BoundClass, self: Dict): void {
  const isGone = ({ isArgument, optional, declared, key }: BoundField) =>
    isArgument && !optional && declared.output === false && !(key in self);
  const gone = fields.find(isGone);
  // The constructor that `defineClass` makes keeps each argument, so there it was never given.
  if (!gone || allRecords(target).some(({ isFromTable, options }) => isFromTable && options?.args))
    return;
  throw new Error(`this ${name} cannot be made again, since it has no property ${quote(gone.key)}`);
}

/** Returns a copy of the content of each field that is not computed, by property name. */
export function copyContents(
  copying: Copying,
  { fields }: BoundClass,
  self: Dict,
  depth: number,
): Dict {
  const contents: Dict = {};
  for (const field of fields)
    if (!field.computed) put(contents, field.key, copyContent(copying, field, self, depth));
  return contents;
}

/**
 * Returns a field's content. If the constructor takes the fields, a pending one is inflated first,
 * unless it is lazy.
 */
export function contentForCopy({ access, declared, plan, key }: BoundField, self: Dict): unknown {
  const content = access.peek(self);
  return content instanceof Pending && takesFields(plan) && !declared.lazy ? self[key] : content;
}

/** Copies one field's content. A pending one stays pending. */
function copyContent(copying: Copying, field: BoundField, self: Dict, depth: number): unknown {
  const content = contentForCopy(field, self);
  const inner = copying.run.enter(depth, field.names[0]!);
  if (!(content instanceof Pending)) return copying.copy(field.type, content, inner);
  // The raw value is not of the field's type yet.
  const raw = holdsReference(field.type) ? content.raw : copying.copy(opaque, content.raw, inner);
  return new Pending(raw, content.path, content.mode, content.secret);
}

/** Copies a property that is not a field, unless the copy is frozen or has its own function there. */
function copyProperty(copying: Copying, key: string, self: Dict, copy: Dict, depth: number): void {
  // A function that the constructor made is bound to its own instance.
  if (Object.isFrozen(copy) || (Object.hasOwn(copy, key) && typeof copy[key] === 'function'))
    return;
  put(copy, key, copying.copy(opaque, self[key], copying.run.enter(depth, [key])));
}

/**
 * Stores a field's content on the copy, unless that has it already. Throws if the field has no
 * setter.
 */
function storeOnCopy(field: BoundField, self: Dict, copy: Dict, content: unknown, run: Run): void {
  const { access, key } = field;
  const own = access.peek(copy);
  // A constructor may keep its own copy of what it is given.
  const isTheConstructors = field.isArgument || Object.isFrozen(copy);
  const isThere = isTheConstructors
    ? haveEqualContents(own, content)
    : Object.is(own, content) && key in copy === key in self;
  if (isThere && !access.takesOver) return;
  if (!field.isSettable)
    throw new Error(`the constructor changes ${quote(key)} each time, so a copy would differ`);
  if (Object.hasOwn(self, key)) access.store(copy, content, run.settings);
  else access.replace(copy, content, run.settings);
}

/**
 * Returns a `Copying` that copies no values, so that an instance's copy shares them with the
 * original.
 */
export const shallowCopying = (run: Run, mode: Mode): Copying => ({
  run,
  mode,
  copy: (_, value) => value,
  recordCopy: (_, made) => made,
});
