import { type ClassTransformOptions, TransformationType } from 'class-transformer';
import type { Mode } from '../../engine/converter.js';
import { bindClass } from '../../metadata/bind.js';
import type { Place } from '../../metadata/places.js';
import { isHidden, prune } from '../../metadata/prune.js';
import { type Class, isArray, isObject } from '../../support/objects.js';
import { resolve } from '../../types/resolve.js';
import { transformerBuild } from './live-builds.js';
import { fieldSettings } from './model-settings.js';
import { isModel } from './models.js';
import type { TransformExecutor } from './originals.js';

// Code that we do not control may hand a model to class-transformer itself. It gets no checks there,
// but its executor is taught to leave out what the model hides and protects.

const { PLAIN_TO_CLASS, CLASS_TO_PLAIN } = TransformationType;
const { Executor, storage } = transformerBuild;

/** For an instance that was filled from a model's: that model, whose hidden values it may now hold. */
const copiedFrom = new WeakMap<object, Class>();

/** The model that says which of this object's properties are hidden, if there is one. */
export function hidingModelOf(value: object): Class | undefined {
  const own = value.constructor;
  return own === Object ? undefined : isModel(own) ? own : copiedFrom.get(value);
}

const modeIn = ({ groups }: ClassTransformOptions): Mode => fieldSettings({ groups }).mode;

const isUnread = ({ field }: Place) => !!field && !field.reads;

/**
 * The original copies keys as they come, and a nested object that has no `@Type` as it is. So the
 * fields that `isClosed` picks are taken out at any depth, by their JSON names and by their properties.
 */
function without(
  isClosed: (place: Place) => boolean,
  json: unknown,
  model: Class,
  options: ClassTransformOptions,
): unknown {
  const byName = modeIn(options);
  return [byName, byName.during({ byKey: true })].reduce(
    (rest, mode) => prune(rest, { type: resolve(model), scope: { mode } }, isClosed),
    json,
  );
}

/** The properties of `model` that a call with these options may not read, or may not write. */
function closedKeys(
  model: Class,
  side: 'reads' | 'writes',
  options: ClassTransformOptions,
): string[] {
  const { fields } = bindClass(model, modeIn(options));
  return fields.filter((field) => field.mapped && !field[side]).map(({ key }) => key);
}

/** The models that have a say in what is written of `value`, as an instance of `type`. */
const hidingModelsOf = (value: object, type: unknown): Class[] =>
  [...new Set([isModel(type) ? type : undefined, hidingModelOf(value)])].filter((model) => !!model);

function allowedKeys(
  executor: TransformExecutor,
  keys: string[],
  type: Class | undefined,
  value: object,
): string[] {
  const { transformationType: direction, options } = executor;
  if (direction === CLASS_TO_PLAIN) {
    const hidden = hidingModelsOf(value, type).flatMap((model) =>
      closedKeys(model, 'writes', options),
    );
    if (hidden.length === 0) return keys;
    // `@Expose({ name })` may have taken a hidden value into a property of another name.
    const nameOf = (key: string) =>
      (copiedFrom.has(value) && type && storage.findExposeMetadata(type, key)?.options.name) || key;
    return keys.filter((key) => !hidden.includes(key) && !hidden.includes(nameOf(key)));
  }
  if (direction !== PLAIN_TO_CLASS || !isModel(type)) return keys;
  const closed = closedKeys(type, 'reads', options);
  return keys.filter(
    (key) =>
      !closed.includes(storage.findExposeMetadataByCustomName(type, key)?.propertyName ?? key),
  );
}

export function teachOriginals(): void {
  const { getKeys, transform } = Executor.prototype;

  Executor.prototype.getKeys = function (type, value, isMap) {
    const keys = getKeys.call(this, type, value, isMap);
    return isMap ? keys : allowedKeys(this, keys, type, value);
  };

  Executor.prototype.transform = function (existing, value, type, arrayType, isMap) {
    if (!isObject(value) || isArray(value) || isMap)
      return transform.call(this, existing, value, type, arrayType, isMap);
    const { transformationType: direction, options } = this;
    const target: unknown = type ?? (existing as object | undefined)?.constructor;
    const input =
      direction === PLAIN_TO_CLASS && isModel(target)
        ? without(isUnread, value, target, options)
        : value;
    const result = transform.call(this, existing, input, type, arrayType, isMap);
    if (direction === CLASS_TO_PLAIN) {
      const pruned = hidingModelsOf(value, type).reduce(
        (json, model) => without(isHidden, json, model, options),
        result,
      );
      return existing && pruned !== result ? Object.assign(existing, pruned) : pruned;
    }
    const source = hidingModelOf(value);
    if (source && isObject(result) && !(result instanceof source)) copiedFrom.set(result, source);
    return result;
  };
}
