import './install-all.js';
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
import { boundClassOf, clearField, hasValue } from '../calls/instances.js';
import { attempt, failure, type Result, resultOf } from '../calls/perform.js';
import { prepareTypes } from '../calls/prepare.js';
import { rootOf } from '../calls/root.js';
import { defaults, type Settings, settingsOf } from '../calls/settings.js';
import type { MapperOptions } from '../catalog/catalog.js';
import { cloneInstance } from '../features/clone/clone.js';
import { changesOf, diffInstances } from '../features/diff/diff.js';
import type { FormEntries } from '../features/forms/entries.js';
import { inflateForm, withFormHint } from '../features/forms/from-form.js';
import { deflateForm, type WrittenForm } from '../features/forms/to-form.js';
import { jsonSchemaOf, type JSONSchemaOptions } from '../features/json-schema/json-schema.js';
import { applyPatch } from '../features/patch/patch.js';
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
import {
  inflateText,
  parseIfText,
  settingsIfText,
  type StringifyOptions,
  stringifyValue,
} from '../features/text/calls.js';
import type { Bytes } from '../features/text/decode.js';
import type { AnyClass, Class, ClassOf, Dict } from '../support/objects.js';
import type { Infer, TypeLike } from '../types/public.js';

/**
 * Turns JSON into instances and back. Every method is also static, with the default options.
 *
 * @typeParam Own - The type of its options. It counts only in a program with a file from `embody types`.
 */
export class Mapper<const Own = unknown> {
  /** Inflates plain values, or JSON text or bytes unless the type itself takes them. */
  declare static readonly fromJSON: Mapper['fromJSON'];
  /** As `fromJSON`, but returns a `MappingError` and does not throw it. */
  declare static readonly tryFromJSON: Mapper['tryFromJSON'];
  /** As `fromJSON`, and awaits asynchronous class-validator rules. */
  declare static readonly fromJSONAsync: Mapper['fromJSONAsync'];
  /** Inflates JSON text or bytes, with big integers exact. */
  declare static readonly parse: Mapper['parse'];
  /** Inflates a `FormData` or a `URLSearchParams`, with standard coercions. */
  declare static readonly fromForm: Mapper['fromForm'];
  /** As `fromForm`, but returns a `MappingError` and does not throw it. */
  declare static readonly tryFromForm: Mapper['tryFromForm'];
  /** As `fromJSON`, by property names, `input: false` fields included. */
  declare static readonly create: Mapper['create'];
  /** Deflates to plain JSON values. */
  declare static readonly toJSON: Mapper['toJSON'];
  /** The reverse of `create`: plain objects by property names, with dates, bigints and bytes as they are. */
  declare static readonly toProps: Mapper['toProps'];
  /** Deflates to JSON text, with big integers exact. */
  declare static readonly stringify: Mapper['stringify'];
  /** The reverse of `fromForm`: a `URLSearchParams`, or a `FormData` if the value holds a file. */
  declare static readonly toForm: Mapper['toForm'];
  /** Inflates the items of a JSON array or of JSON Lines one at a time, from a source of any size. */
  declare static readonly stream: Mapper['stream'];
  /** Deflates items one at a time, to the text of a JSON array or of JSON Lines. */
  declare static readonly stringifyStream: Mapper['stringifyStream'];
  /** Applies an RFC 7396 merge patch in place, all or nothing. */
  declare static readonly patch: Mapper['patch'];
  /** A deep copy of an instance, with checked changes by property name. */
  declare static readonly clone: Mapper['clone'];
  /** The merge patch that turns `before` into `after`: `{}` if they are equal. */
  declare static readonly diff: Mapper['diff'];
  /** The merge patch for what has changed in a lossless instance since it was read. */
  declare static readonly changes: Mapper['changes'];
  /** Was the field given or built? Forces nothing. */
  declare static readonly has: Mapper['has'];
  /** Unsets a field. A builder runs again on the next read. */
  declare static readonly clear: Mapper['clear'];
  /** Resolves every lazy field in a tree, and reports all issues together. */
  declare static readonly force: Mapper['force'];
  /** Checks and compiles all that the types reach, both ways, now. */
  declare static readonly prepare: Mapper['prepare'];
  /** A class's fields, as the mapper sees them. */
  declare static readonly describe: Mapper['describe'];
  /** The type as a Standard Schema and a Standard JSON Schema. */
  declare static readonly schema: Mapper['schema'];
  /** The type as a JSON Schema. */
  declare static readonly toJSONSchema: Mapper['toJSONSchema'];

  /** For the compiler only. */
  declare readonly '~options'?: Own;

  private readonly settings: Settings;

  constructor(options?: Options<MapperOptions, Own>) {
    this.settings = settingsOf(defaults, options);
  }

  /** Inflates plain values, or JSON text or bytes unless the type itself takes them. */
  fromJSON<S extends TypeLike>(type: S, input: unknown, options?: MapperOptions): Infer<S> {
    const given = settingsOf(this.settings, options);
    const root = rootOf(type, given.mode);
    const settings = settingsIfText(input, root, given);
    try {
      return inflate(root, parseIfText(input, root, settings), settings);
    } catch (error) {
      throw withFormHint(error, input);
    }
  }

  /** As `fromJSON`, but returns a `MappingError` and does not throw it. */
  tryFromJSON<S extends TypeLike>(
    type: S,
    input: unknown,
    options?: MapperOptions,
  ): Result<Infer<S>> {
    const given = settingsOf(this.settings, options);
    const root = rootOf(type, given.mode);
    const settings = settingsIfText(input, root, given);
    try {
      const json = parseIfText(input, root, settings);
      const result = attempt<Infer<S>>(immediateInflater(root), json, settings);
      return result.ok ? result : failure(withFormHint(result.error, input));
    } catch (error) {
      return failure(error);
    }
  }

  /** As `fromJSON`, and awaits asynchronous class-validator rules. */
  async fromJSONAsync<S extends TypeLike>(
    type: S,
    input: unknown,
    options?: MapperOptions,
  ): Promise<Infer<S>> {
    const given = settingsOf(this.settings, options);
    const root = rootOf(type, given.mode);
    const settings = settingsIfText(input, root, given);
    try {
      return await inflateAsync<Infer<S>>(root, parseIfText(input, root, settings), settings);
    } catch (error) {
      throw withFormHint(error, input);
    }
  }

  /** Inflates JSON text or bytes, with big integers exact. */
  parse<S extends TypeLike>(type: S, text: string | Bytes, options?: MapperOptions): Infer<S> {
    const settings = settingsOf(this.settings, options);
    return inflateText(rootOf(type, settings.mode), text, settings);
  }

  /** Inflates a `FormData` or a `URLSearchParams`, with standard coercions. */
  fromForm<S extends TypeLike>(type: S, form: FormEntries, options?: MapperOptions): Infer<S> {
    return inflateForm(type, form, options, this.settings);
  }

  /** As `fromForm`, but returns a `MappingError` and does not throw it. */
  tryFromForm<S extends TypeLike>(
    type: S,
    form: FormEntries,
    options?: MapperOptions,
  ): Result<Infer<S>> {
    return resultOf(() => this.fromForm(type, form, options));
  }

  /** As `fromJSON`, by property names, `input: false` fields included. */
  create<T extends object, Sent = unknown, const Given = unknown, Self = unknown>(
    this: Self,
    target: ClassOf<T>,
    ...propsAndOptions: CreateArguments<T, Sent, Given, Self>
  ): T;
  create(target: unknown, props: object = {}, options?: MapperOptions): object {
    return inflateByKey(target as Class, props, settingsOf(this.settings, options));
  }

  /** Deflates to plain JSON values. */
  toJSON<T, const Given = unknown, Self = unknown>(
    this: Self,
    value: T,
    options?: Options<UntypedOptions, Given>,
  ): JSONOf<T, Given, Self>;
  toJSON<const Given = unknown, Self = unknown>(
    this: Self,
    value: unknown,
    options?: Options<ToJSONOptions, Given>,
  ): JSONUnder<Given, Self>;
  toJSON(value: unknown, options?: ToJSONOptions): unknown {
    return deflate(value, options, this.settings);
  }

  /** The reverse of `create`: plain objects by property names, with dates, bigints and bytes as they are. */
  toProps<T>(value: T, options?: UntypedOptions): Deflated<T>;
  toProps(value: unknown, options?: ToJSONOptions): unknown;
  toProps(value: unknown, options?: ToJSONOptions): unknown {
    return deflateByKey(value, options, this.settings);
  }

  /** Deflates to JSON text, with big integers exact. */
  stringify(value: unknown, options?: StringifyOptions): string {
    return stringifyValue(value, options, this.settings);
  }

  /** The reverse of `fromForm`: a `URLSearchParams`, or a `FormData` if the value holds a file. */
  toForm(value: unknown, options?: ToJSONOptions): WrittenForm {
    return deflateForm(value, options, this.settings);
  }

  /** Inflates the items of a JSON array or of JSON Lines one at a time, from a source of any size. */
  stream<S extends TypeLike>(
    type: S,
    source: StreamSource,
    options?: StreamOptions,
  ): AsyncGenerator<Infer<S>, void, undefined> {
    return readStream(type, source, options, this.settings);
  }

  /** Deflates items one at a time, to the text of a JSON array or of JSON Lines. */
  stringifyStream(
    items: Iterable<unknown> | AsyncIterable<unknown>,
    options: ByteStreamOptions,
  ): ItemStream<Uint8Array>;
  stringifyStream(
    items: Iterable<unknown> | AsyncIterable<unknown>,
    options?: StringifyStreamOptions,
  ): ItemStream;
  stringifyStream(
    items: Iterable<unknown> | AsyncIterable<unknown>,
    options?: StringifyStreamOptions,
  ): ItemStream<unknown> {
    return writeStream(items, options, this.settings);
  }

  /** Applies an RFC 7396 merge patch in place, all or nothing. */
  patch<T extends object, Sent = unknown, const Given = unknown, Self = unknown>(
    this: Self,
    instance: T,
    json: Patch<T, Sent, Given, Self>,
    options?: Options<MapperOptions, Given>,
  ): T;
  patch(instance: object, json: unknown, options?: MapperOptions): object {
    const given = settingsOf(this.settings, options);
    const root = rootOf(boundClassOf(instance, given.mode).target, given.mode);
    const settings = settingsIfText(json, root, given);
    return applyPatch(instance, parseIfText(json, root, settings), settings);
  }

  /** A deep copy of an instance, with checked changes by property name. */
  clone<T extends object, Sent = unknown, const Given = unknown, Self = unknown>(
    this: Self,
    instance: T,
    changes?: Changes<T, Sent, Given, Self>,
    options?: Options<MapperOptions, Given>,
  ): T;
  clone(instance: object, changes?: object, options?: MapperOptions): object {
    return cloneInstance(instance, changes, settingsOf(this.settings, options));
  }

  /** The merge patch that turns `before` into `after`: `{}` if they are equal. */
  diff<T extends object>(before: T, after: T, options?: MapperOptions): Record<string, unknown> {
    return diffInstances(before, after, settingsOf(this.settings, options));
  }

  /** The merge patch for what has changed in a lossless instance since it was read. */
  changes(instance: object, options?: MapperOptions): Record<string, unknown> {
    return changesOf(instance, settingsOf(this.settings, options));
  }

  /** Was the field given or built? Forces nothing. */
  has<T extends object>(instance: T, key: keyof T & string): boolean {
    return hasValue(instance, key, this.settings);
  }

  /** Unsets a field. A builder runs again on the next read. */
  clear<T extends object>(instance: T, key: keyof T & string): void {
    clearField(instance, key, this.settings);
  }

  /** Resolves every lazy field in a tree, and reports all issues together. */
  force<T>(value: T, options?: MapperOptions): T {
    return forceTree(value, settingsOf(this.settings, options));
  }

  /** Checks and compiles all that the types reach, both ways, now. */
  prepare(...types: TypeLike[]): void {
    prepareTypes(types, this.settings.mode);
  }

  /** A class's fields, as the mapper sees them. */
  describe(target: Class | AnyClass, options?: MapperOptions): ClassInfo {
    return describeClass(target as Class, settingsOf(this.settings, options).mode);
  }

  /** The type as a Standard Schema and a Standard JSON Schema. */
  schema<S extends TypeLike, Side extends SchemaSide = 'input'>(
    type: S,
    options?: SchemaOptions<Side>,
  ): TypeSchema<Side extends 'output' ? unknown : Infer<S>> {
    return standardSchemaOf(type, options, this.settings);
  }

  /** The type as a JSON Schema. */
  toJSONSchema(type: TypeLike, options: JSONSchemaOptions = {}): Record<string, unknown> {
    return jsonSchemaOf(type, options, this.settings);
  }
}

const standard = new Mapper() as unknown as Record<string, () => unknown>;
for (const name of Object.getOwnPropertyNames(Mapper.prototype)) {
  if (name !== 'constructor') (Mapper as unknown as Dict)[name] = standard[name]!.bind(standard);
}
