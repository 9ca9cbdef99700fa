import type { Mode } from '../engine/converter.js';
import { Pending } from '../engine/pending.js';
import { bindClass } from '../metadata/bind.js';
import type { BoundClass } from '../metadata/bound-class.js';
import type { BoundField } from '../metadata/bound-field.js';
import { planOf } from '../metadata/make-plan.js';
import { DefinitionError, mappingError } from '../support/errors.js';
import { excerpt } from '../support/excerpt.js';
import { type Class, classOf, type Dict, isObject, isPlain } from '../support/objects.js';
import type { Settings } from './settings.js';

/** The class of an instance that a call was given, bound to the call's mode. */
export function modelOfInstance(instance: unknown, mode: Mode): BoundClass {
  if (isObject(instance) && mode.typeOfInstance(instance)) {
    return bindClass(classOf(instance), mode);
  }
  throw new DefinitionError(
    `Expected an instance of a mapped class, got ${excerpt(instance)}. Make one with Mapper.fromJSON`,
  );
}

/**
 * For an instance that stands for changes to one of `target`, as a request's DTO does: the values
 * that it could have read and has, by property name. Undefined for any other value.
 */
export function changesIn(value: unknown, target: Class, mode: Mode): Dict | undefined {
  if (!isObject(value) || isPlain(value) || !mode.typeOfInstance(value)) return undefined;
  const { byKey } = planOf(target);
  const given = bindClass(classOf(value), mode).fields.filter(
    ({ key, reads, access }) => reads && byKey.has(key) && access.given(value) !== undefined,
  );
  return Object.fromEntries(given.map(({ key }) => [key, value[key]]));
}

export const READONLY = 'the field is readonly';

function fieldOf(instance: unknown, key: string, mode: Mode): BoundField {
  const { plan, fields } = modelOfInstance(instance, mode);
  const field = plan.byKey.get(key);
  if (field) return fields[field.index]!;
  throw new DefinitionError(
    `${plan.name} has no field ${excerpt(key)}. Write one of ${[...plan.byKey.keys()].join(', ')}`,
  );
}

export const hasValue = (instance: object, key: string, { mode }: Settings): boolean =>
  fieldOf(instance, key, mode).access.given(instance as Dict) !== undefined;

export function clearField(instance: object, key: string, settings: Settings): void {
  const { declared, computed, builds, names, access } = fieldOf(instance, key, settings.mode);
  // A readonly field with a builder is a cache, which is what clearing is for.
  if (computed || (declared.readonly && !builds)) {
    throw mappingError('readonly', READONLY, [...names[0]!]);
  }
  access.replace(instance as Dict, undefined, settings);
  if (builds) access.replace(instance as Dict, new Pending(undefined), settings);
}
