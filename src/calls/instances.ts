import type { Mode } from '../engine/converter.js';
import { Pending } from '../engine/pending.js';
import type { RunSettings } from '../engine/run.js';
import { bindClass } from '../metadata/bind.js';
import { type BoundClass, fieldNamed } from '../metadata/bound-class.js';
import type { BoundField } from '../metadata/bound-field.js';
import { DefinitionError, mappingError } from '../support/errors.js';
import { excerpt } from '../support/excerpt.js';
import { classOf, type Dict, isObject } from '../support/objects.js';
import { wordedError } from '../support/wording.js';
import type { Settings } from './settings.js';

/** The class of an instance that a call was given, bound to the call's mode. */
export function boundClassOf(instance: unknown, mode: Mode): BoundClass {
  if (isObject(instance) && mode.typeOfInstance(instance)) {
    return bindClass(classOf(instance), mode);
  }
  throw new DefinitionError(
    `Expected an instance of a mapped class, got ${excerpt(instance)}. Make one with Mapper.fromJSON`,
  );
}

export const READONLY = 'the field is readonly';

export const readonlyError = ({ names, info }: BoundField, { messages }: RunSettings) =>
  wordedError(mappingError('readonly', READONLY, { field: info }, [...names[0]!]), messages);

function fieldOf(instance: unknown, key: string, mode: Mode): BoundField {
  const boundClass = boundClassOf(instance, mode);
  const field = fieldNamed(boundClass, key);
  if (field) return field;
  const { plan } = boundClass;
  throw new DefinitionError(
    `${plan.name} has no field ${excerpt(key)}. Write one of ${[...plan.byKey.keys()].join(', ')}`,
  );
}

export const hasValue = (instance: object, key: string, { mode }: Settings): boolean =>
  fieldOf(instance, key, mode).access.given(instance as Dict) !== undefined;

export function clearField(instance: object, key: string, settings: Settings): void {
  const field = fieldOf(instance, key, settings.mode);
  const { isReadonly, isSettable, isArgument, builds, access, plan } = field;
  // A readonly field with a builder is a cache, which is what clearing is for.
  const isFixed = !isSettable || isArgument || plan.options.immutable;
  if (isFixed || (isReadonly && !builds)) {
    throw readonlyError(field, settings);
  }
  access.replace(instance as Dict, undefined, settings);
  if (builds) access.replace(instance as Dict, new Pending(undefined), settings);
}
