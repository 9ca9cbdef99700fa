import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { type MapperOptions, MappingError, type TypeLike } from '../../index.js';
import {
  modelKindOf,
  type Class,
  isModel,
  isTransparent,
  fieldSettings,
  inflateArgument,
  isJSONPrimitive,
  isPlain,
  movedTo,
  type Settings,
} from '../../internal.js';
import { badRequest } from './bad-request.js';

/** The options of `EmbodyPipe`. */
export interface EmbodyPipeOptions extends MapperOptions {
  /** For a type that TypeScript cannot emit: `@Body(new EmbodyPipe({ type: [Entry] }))`. */
  type?: TypeLike;
}

/** The emitted types of interfaces, unions, arrays, raw bodies and, under swc, enums. */
const isUntypedParameter = (type: unknown) =>
  typeof type !== 'function' ||
  type === Object ||
  type === Array ||
  type.prototype instanceof Uint8Array;

const isScalarParameter = (type: unknown) =>
  ([String, Number, Boolean, BigInt, Date, URL] as unknown[]).includes(type) ||
  (isModel(type) && isTransparent(type));

/** Inflates `@Body()`, `@Query()` and `@Param()` by the parameter's class, or answers 400. */
export class EmbodyPipe implements PipeTransform {
  private readonly type?: TypeLike;
  private readonly whitelist: boolean;
  private readonly body: Settings;
  private readonly text: Settings;

  constructor({ type, ...options }: EmbodyPipeOptions = {}) {
    this.type = type;
    this.whitelist = !!options.whitelist;
    this.body = fieldSettings({}, options);
    this.text = fieldSettings({}, { ...options, coerce: true });
  }

  /** Inflates one argument of a handler. */
  async transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    if (this.type) return this.inflate(this.type, value, metadata);
    const { type: source, metatype, data: key } = metadata;
    // A parameter that names a schema is for Nest's own pipe to check.
    if ('schema' in metadata && metadata.schema) return value;
    if (source === 'custom' || isUntypedParameter(metatype)) return value;
    const type = metatype as Class;
    if (isScalarParameter(type)) return this.inflate(type, value, metadata);

    const checks = modelKindOf(type);
    if (checks === 'none') return this.whitelist && isPlain(value) ? {} : value;
    // An id, for a later pipe to look up: `@Param('id', UserByIdPipe) user: User`.
    const isId = key !== undefined && isJSONPrimitive(value);
    if (isId && (source === 'param' || checks === 'fields')) return value;
    return this.inflate(type, value, metadata, {});
  }

  private async inflate(
    type: TypeLike,
    value: unknown,
    metadata: ArgumentMetadata,
    absent?: object,
  ) {
    const { type: source, data: key } = metadata;
    // Nothing emitted says whether a lone parameter is optional, so its default gets its turn.
    const isLone = key !== undefined && (isScalarParameter(type) || source !== 'body');
    if (value === undefined && isLone) return value;
    const settings = source === 'body' ? this.body : this.text;
    try {
      return await inflateArgument(type, value === undefined ? absent : value, metadata, settings);
    } catch (error) {
      if (!(error instanceof MappingError)) throw error;
      const within = key === undefined ? [] : [key];
      throw badRequest(new MappingError(error.issues.map((issue) => movedTo(within, issue))));
    }
  }
}
