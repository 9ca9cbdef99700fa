import type { ArgumentMetadata } from '@nestjs/common';
import { inflateAndWait } from '../../calls/awaiting.js';
import { rootOf } from '../../calls/root.js';
import type { Settings } from '../../calls/settings.js';
import { bindClass } from '../../metadata/bind.js';
import { MappingError, movedTo, type Path } from '../../support/errors.js';
import {
  classOf,
  type Dict,
  hasFields,
  isArray,
  isObject,
  isPlain,
  put,
} from '../../support/objects.js';
import type { TypeLike } from '../../types/public.js';
import { isModel } from '../compat/models.js';
import { origins } from '../compat/origins.js';

// An earlier pipe may have turned the request's data into instances, which the mapper would take as
// already checked. So a pipe goes back to the data, or as near to it as it can.

/** The data that each of our pipes' results was made from. */
const argumentData = new WeakMap<object, unknown>();

/** Inflates a handler's argument, or throws a `MappingError`. */
export async function inflateArgument(
  type: TypeLike,
  value: unknown,
  { type: source, data: key }: Pick<ArgumentMetadata, 'type' | 'data'>,
  settings: Settings,
): Promise<unknown> {
  let data = value;
  // No client can put an object in these, so one that is there is the program's own.
  const isTrusted = source === 'custom' || (source === 'param' && key !== undefined);
  if (isObject(value) && argumentData.has(value)) data = argumentData.get(value);
  else if (!isTrusted && holdsInstance(value)) data = await asData(value, [], settings);
  const result = await inflateAtPath(type, data, [], settings);
  if (isObject(result) && result !== data) argumentData.set(result, data);
  return result;
}

const isInstance = (value: unknown): value is Dict => !isPlain(value) && hasFields(value);

const holdsInstance = (value: unknown) =>
  isArray(value) ? value.some(isInstance) : isInstance(value);

/** Takes values only: a body that is a string must not be parsed again. */
async function inflateAtPath(type: TypeLike, data: unknown, path: Path, settings: Settings) {
  const result = await inflateAndWait(rootOf(type, settings.mode), data, settings);
  if (result.ok) return result.value;
  throw new MappingError(result.error.issues.map((issue) => movedTo(path, issue)));
}

/** Deep enough for any request. The mapper reports what lies beyond. */
const MAX_DEPTH = 500;

/** Turns each model that class-transformer filled back into a plain object. An object met twice gives the same one. */
async function asData(
  value: unknown,
  path: Path,
  settings: Settings,
  made = new Map<unknown, Dict>(),
): Promise<unknown> {
  if (!(isArray(value) || hasFields(value)) || path.length > MAX_DEPTH) return value;
  const known = origins.get(value)?.json ?? made.get(value);
  if (known) return known;
  const isFilledModel = isModel(classOf(value));
  if (isInstance(value) && !isFilledModel) return checkModelsIn(value, path, settings);
  const data = (isArray(value) ? [] : {}) as Dict;
  made.set(value, data);
  for (const key of isFilledModel ? jsonKeysOf(value as Dict, settings) : Object.keys(value)) {
    const item = (value as Dict)[key];
    if (item !== undefined) put(data, key, await asData(item, [...path, key], settings, made));
  }
  if (isFilledModel) restoreNames(value, data, settings);
  return data;
}

/** A field may live on the prototype, where `Object.keys` does not look. */
function jsonKeysOf(instance: Dict, settings: Settings): Set<string> {
  const { fields } = bindClass(classOf(instance), settings.mode);
  const given = fields.filter(
    ({ isInput, access }) => isInput && access.given(instance) !== undefined,
  );
  return new Set([...Object.keys(instance), ...given.map(({ key }) => key)]);
}

/** Initializers, and `@Expose({ name })`, leave values under the names of properties. */
function restoreNames(instance: object, data: Dict, { mode }: Settings): void {
  const fields = bindClass(classOf(instance), mode).fields.flatMap(({ mapped, info }) =>
    mapped ? info : [],
  );
  const jsonKeys = fields.flatMap(({ name, aliases }) => [[name].flat()[0], ...aliases]);
  for (const { key, name, aliases } of fields) {
    if (jsonKeys.includes(key) || !Object.hasOwn(data, key)) continue;
    const isAbsent = typeof name === 'string' && ![name, ...aliases].some((each) => each in data);
    if (isAbsent) put(data, name, data[key]);
    delete data[key];
  }
}

/** Any other instance stays, since its `@Transform` must not run twice. Models within it are made anew. */
export async function checkModelsIn(
  value: unknown,
  path: Path,
  settings: Settings,
  seen = new Set<object>(),
): Promise<unknown> {
  if (!(isArray(value) || hasFields(value)) || seen.has(value)) return value;
  seen.add(value);
  const model = classOf(value);
  if (isModel(model))
    return inflateAtPath(model, await asData(value, path, settings), path, settings);
  for (const [key, item] of Object.entries(value)) {
    const step = isArray(value) ? Number(key) : key;
    const checked = await checkModelsIn(item, [...path, step], settings, seen);
    if (isObject(item) && checked !== item) put(value as Dict, key, checked);
  }
  return value;
}
