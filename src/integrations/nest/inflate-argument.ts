import type { ArgumentMetadata } from '@nestjs/common';
import { type Mapper, MappingError, type TypeLike } from '../../index.js';
import { isModel, movedTo } from '../../internal.js';
import type { Path } from '../../support/errors.js';
import {
  classOf,
  type Dict,
  hasFields,
  isArray,
  isObject,
  isPlain,
  put,
} from '../../support/objects.js';

// An earlier pipe may have turned the request's data into instances, which the mapper would take as
// already checked. So a pipe goes back to the data, or as near to it as it can.

/** The data that each of our pipes' results was made from. */
const origins = new WeakMap<object, unknown>();

export const isFromURL = ({ type }: ArgumentMetadata) => type === 'query' || type === 'param';

/** Inflates a handler's argument, or throws a `MappingError`. */
export async function inflateArgument(
  mapper: Mapper,
  type: TypeLike,
  value: unknown,
  { type: source, data: key }: ArgumentMetadata,
): Promise<unknown> {
  let data = value;
  // No client can put an object in these, so one that is there is the program's own.
  const isTrusted = source === 'custom' || (source === 'param' && key !== undefined);
  if (isObject(value) && origins.has(value)) data = origins.get(value);
  else if (!isTrusted && [value].flat().some(isInstance)) data = await asData(mapper, value, []);
  const result = await inflate(mapper, type, data, []);
  if (isObject(result) && result !== data) origins.set(result, data);
  return result;
}

const isInstance = (value: unknown): value is Dict => !isPlain(value) && hasFields(value);

async function inflate(mapper: Mapper, type: TypeLike, data: unknown, path: Path) {
  // The Standard Schema takes values only: a body that is a string must not be parsed again.
  const result = await mapper.schema(type)['~standard'].validate(data);
  if (!result.issues) return result.value;
  throw new MappingError(result.issues.map((issue) => movedTo(path, issue)));
}

/** Deep enough for any request, and an end to a cycle. The mapper reports what lies beyond. */
const MAX_DEPTH = 500;

/** Turns each model that class-transformer filled back into a plain object. */
async function asData(mapper: Mapper, value: unknown, path: Path): Promise<unknown> {
  if (!(isArray(value) || hasFields(value)) || path.length > MAX_DEPTH) return value;
  const isFilledModel = isModel(classOf(value));
  if (isInstance(value) && !isFilledModel) return checkModelsIn(mapper, value, path);
  const data = (isArray(value) ? [] : {}) as Dict;
  for (const key of isFilledModel ? keysOf(mapper, value) : Object.keys(value)) {
    const item = (value as Dict)[key];
    if (item !== undefined) put(data, key, await asData(mapper, item, [...path, key]));
  }
  if (isFilledModel) restoreNames(mapper, value, data);
  return data;
}

/** A field may live on the prototype, where `Object.keys` does not look. */
function keysOf(mapper: Mapper, instance: object): Set<string> {
  const { fields } = mapper.describe(classOf(instance));
  const given = fields.filter(({ key, input }) => input && mapper.has(instance as Dict, key));
  return new Set([...Object.keys(instance), ...given.map(({ key }) => key)]);
}

/** Initializers, and `@Expose({ name })`, leave values under the names of properties. */
function restoreNames(mapper: Mapper, instance: object, data: Dict): void {
  const { fields } = mapper.describe(classOf(instance));
  const jsonKeys = fields.flatMap(({ name, aliases }) => [[name].flat()[0], ...aliases]);
  for (const { key, name, aliases } of fields) {
    if (jsonKeys.includes(key) || !Object.hasOwn(data, key)) continue;
    const isAbsent = typeof name === 'string' && ![name, ...aliases].some((each) => each in data);
    if (isAbsent) put(data, name, data[key]);
    delete data[key];
  }
}

/** Any other instance stays, since its `@Transform` must not run twice. Models within it are made anew. */
async function checkModelsIn(mapper: Mapper, value: unknown, path: Path, seen = new Set<object>()) {
  if (!(isArray(value) || hasFields(value)) || seen.has(value)) return value;
  seen.add(value);
  const model = classOf(value);
  if (isModel(model)) return inflate(mapper, model, await asData(mapper, value, path), path);
  for (const [key, item] of Object.entries(value)) {
    const step = isArray(value) ? Number(key) : key;
    const checked: unknown = await checkModelsIn(mapper, item, [...path, step], seen);
    if (isObject(item) && checked !== item) put(value as Dict, key, checked);
  }
  return value;
}
