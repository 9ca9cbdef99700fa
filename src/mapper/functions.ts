import { inflateAsync } from '../calls/awaiting.js';
import {
  deflate,
  deflateByKey,
  type Deflated,
  type ToJSONOptions,
  type UntypedOptions,
} from '../calls/deflate.js';
import { type ClassInfo, describeClass } from '../calls/describe.js';
import type {
  Changes,
  CreateArguments,
  Options,
  Patch,
  JSONOf,
  JSONUnder,
} from '../calls/exact-types.js';
import { forceTree } from '../calls/force.js';
import { immediateInflater, inflate, inflateByKey } from '../calls/inflate.js';
import { clearField, hasValue } from '../calls/instances.js';
import { attempt, failure, type Result, resultOf } from '../calls/perform.js';
import { prepareTypes } from '../calls/prepare.js';
import { rootOf } from '../calls/root.js';
import { defaults, settingsOf } from '../calls/settings.js';
import type { MapperOptions } from '../catalog/catalog.js';
import { binaryFeature } from '../features/binary/feature.js';
import { cloneInstance } from '../features/clone/clone.js';
import { coercionFeature } from '../features/coercion/feature.js';
import { changesOf, diffInstances } from '../features/diff/diff.js';
import type { FormEntries } from '../features/forms/entries.js';
import { inflateForm } from '../features/forms/from-form.js';
import { deflateForm, type WrittenForm } from '../features/forms/to-form.js';
import { jsonSchemaOf, type JSONSchemaOptions } from '../features/json-schema/json-schema.js';
import { applyPatch } from '../features/patch/patch.js';
import { speedFeature } from '../features/speed/feature.js';
import {
  type SchemaOptions,
  type SchemaSide,
  standardSchemaOf,
  type TypeSchema,
} from '../features/standard-schema/standard-schema.js';
import { readStream, type StreamOptions } from '../features/stream/read.js';
import type { StreamSource } from '../features/stream/sources.js';
import {
  type ByteStreamOptions,
  type ItemStream,
  type StringifyStreamOptions,
  writeStream,
} from '../features/stream/write.js';
import { inflateText, type StringifyOptions, stringifyValue } from '../features/text/calls.js';
import type { Bytes } from '../features/text/decode.js';
import { install } from '../metadata/feature.js';
import type { AnyClass, Class, ClassOf } from '../support/objects.js';
import type { Infer, TypeLike } from '../types/public.js';

// `Mapper`'s methods as functions, so that a bundle holds only those that a program imports.

/** Inflates plain values: makes instances of them, and checks every one. For text, use `parse`. */
export function fromJSON<S extends TypeLike>(
  type: S,
  input: unknown,
  options?: MapperOptions,
): Infer<S> {
  const settings = settingsOf(defaults, options);
  return inflate(rootOf(type, settings.mode), input, settings);
}

/** As `fromJSON`, but returns a `MappingError` and does not throw it. */
export function tryFromJSON<S extends TypeLike>(
  type: S,
  input: unknown,
  options?: MapperOptions,
): Result<Infer<S>> {
  const settings = settingsOf(defaults, options);
  const step = immediateInflater(rootOf(type, settings.mode));
  try {
    return attempt(step, input, settings);
  } catch (error) {
    return failure(error);
  }
}

/** As `fromJSON`, and awaits asynchronous class-validator rules. */
export async function fromJSONAsync<S extends TypeLike>(
  type: S,
  input: unknown,
  options?: MapperOptions,
): Promise<Infer<S>> {
  const settings = settingsOf(defaults, options);
  return inflateAsync<Infer<S>>(rootOf(type, settings.mode), input, settings);
}

/** Inflates JSON text or bytes, with big integers exact. */
export function parse<S extends TypeLike>(
  type: S,
  text: string | Bytes,
  options?: MapperOptions,
): Infer<S> {
  const settings = settingsOf(defaults, options);
  return inflateText(rootOf(type, settings.mode), text, settings);
}

/** Inflates a `FormData` or a `URLSearchParams`, with standard coercions. */
export function fromForm<S extends TypeLike>(
  type: S,
  form: FormEntries,
  options?: MapperOptions,
): Infer<S> {
  install(coercionFeature);
  install(binaryFeature);
  return inflateForm(type, form, options, defaults);
}

/** As `fromForm`, but returns a `MappingError` and does not throw it. */
export function tryFromForm<S extends TypeLike>(
  type: S,
  form: FormEntries,
  options?: MapperOptions,
): Result<Infer<S>> {
  return resultOf(() => fromForm(type, form, options));
}

/** As `fromJSON`, by property names, `input: false` fields included. */
export function create<T extends object, Sent = unknown, const Given = unknown>(
  target: ClassOf<T>,
  ...propsAndOptions: CreateArguments<T, Sent, Given>
): T;
export function create(target: unknown, props: object = {}, options?: MapperOptions): object {
  return inflateByKey(target as Class, props, settingsOf(defaults, options));
}

/** Deflates to plain JSON values. */
export function toJSON<T, const Given = unknown>(
  value: T,
  options?: Options<UntypedOptions, Given>,
): JSONOf<T, Given>;
export function toJSON<const Given = unknown>(
  value: unknown,
  options?: Options<ToJSONOptions, Given>,
): JSONUnder<Given>;
export function toJSON(value: unknown, options?: ToJSONOptions): unknown {
  return deflate(value, options, defaults);
}

/** The reverse of `create`: plain objects by property names, with dates, bigints and bytes as they are. */
export function toProps<T>(value: T, options?: UntypedOptions): Deflated<T>;
export function toProps(value: unknown, options?: ToJSONOptions): unknown;
export function toProps(value: unknown, options?: ToJSONOptions): unknown {
  return deflateByKey(value, options, defaults);
}

/** Deflates to JSON text, with big integers exact. */
export function stringify(value: unknown, options?: StringifyOptions): string {
  return stringifyValue(value, options, defaults);
}

/** The reverse of `fromForm`: a `URLSearchParams`, or a `FormData` if the value holds a file. */
export function toForm(value: unknown, options?: ToJSONOptions): WrittenForm {
  return deflateForm(value, options, defaults);
}

/** Inflates the items of a JSON array or of JSON Lines one at a time, from a source of any size. */
export function stream<S extends TypeLike>(
  type: S,
  source: StreamSource,
  options?: StreamOptions,
): AsyncGenerator<Infer<S>, void, undefined> {
  return readStream(type, source, options, defaults);
}

/** Deflates items one at a time, to the text of a JSON array or of JSON Lines. */
export function stringifyStream(
  items: Iterable<unknown> | AsyncIterable<unknown>,
  options: ByteStreamOptions,
): ItemStream<Uint8Array>;
export function stringifyStream(
  items: Iterable<unknown> | AsyncIterable<unknown>,
  options?: StringifyStreamOptions,
): ItemStream;
export function stringifyStream(
  items: Iterable<unknown> | AsyncIterable<unknown>,
  options?: StringifyStreamOptions,
): ItemStream<unknown> {
  return writeStream(items, options, defaults);
}

/** Applies an RFC 7396 merge patch in place, all or nothing. */
export function patch<T extends object, Sent = unknown, const Given = unknown>(
  instance: T,
  json: Patch<T, Sent, Given>,
  options?: Options<MapperOptions, Given>,
): T;
export function patch(instance: object, json: unknown, options?: MapperOptions): object {
  return applyPatch(instance, json, settingsOf(defaults, options));
}

/** A deep copy of an instance, with checked changes by property name. */
export function clone<T extends object, Sent = unknown, const Given = unknown>(
  instance: T,
  changes?: Changes<T, Sent, Given>,
  options?: Options<MapperOptions, Given>,
): T;
export function clone(instance: object, changes?: object, options?: MapperOptions): object {
  return cloneInstance(instance, changes, settingsOf(defaults, options));
}

/** The merge patch that turns `before` into `after`: `{}` if they are equal. */
export function diff<T extends object>(
  before: T,
  after: T,
  options?: MapperOptions,
): Record<string, unknown> {
  return diffInstances(before, after, settingsOf(defaults, options));
}

/** The merge patch for what has changed in a lossless instance since it was read. */
export function changes(instance: object, options?: MapperOptions): Record<string, unknown> {
  return changesOf(instance, settingsOf(defaults, options));
}

/** Was the field given or built? Forces nothing. */
export function has<T extends object>(instance: T, key: keyof T & string): boolean {
  return hasValue(instance, key, defaults);
}

/** Unsets a field. A builder runs again on the next read. */
export function clear<T extends object>(instance: T, key: keyof T & string): void {
  clearField(instance, key, defaults);
}

/** Resolves every lazy field in a tree, and reports all issues together. */
export function force<T>(value: T, options?: MapperOptions): T {
  return forceTree(value, settingsOf(defaults, options));
}

/** Checks and compiles all that the types reach, both ways, now. It brings the compiler into the bundle. */
export function prepare(...types: TypeLike[]): void {
  install(speedFeature);
  prepareTypes(types, defaults.mode);
}

/** A class's fields, as the mapper sees them. */
export function describe(target: Class | AnyClass, options?: MapperOptions): ClassInfo {
  return describeClass(target as Class, settingsOf(defaults, options).mode);
}

/** The type as a Standard Schema and a Standard JSON Schema. */
export function schema<S extends TypeLike, Side extends SchemaSide = 'input'>(
  type: S,
  options?: SchemaOptions<Side>,
): TypeSchema<Side extends 'output' ? unknown : Infer<S>> {
  return standardSchemaOf(type, options, defaults);
}

/** The type as a JSON Schema. */
export function toJSONSchema(
  type: TypeLike,
  options: JSONSchemaOptions = {},
): Record<string, unknown> {
  return jsonSchemaOf(type, options, defaults);
}
