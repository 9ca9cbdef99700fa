import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { Mapper, type MapperOptions, MappingError, type TypeLike } from '../../index.js';
import { badRequest } from './bad-request.js';

export interface EmbodyPipeOptions extends MapperOptions {
  /** For a type that TypeScript cannot emit: `@Body(new EmbodyPipe({ type: [Entry] }))`. */
  type?: TypeLike;
}

/** The emitted types of interfaces, unions, arrays and raw bodies, which say nothing to go by. */
const isVague = (type: unknown) =>
  !type ||
  type === Object ||
  type === Array ||
  (type as { prototype: unknown }).prototype instanceof Uint8Array;

/** Inflates `@Body()`, `@Query()` and `@Param()` by the parameter's class, or answers 400. */
export class EmbodyPipe implements PipeTransform {
  private readonly type?: TypeLike;
  private readonly body: Mapper;
  private readonly text: Mapper;

  constructor({ type, ...options }: EmbodyPipeOptions = {}) {
    this.type = type;
    this.body = new Mapper(options);
    this.text = new Mapper({ ...options, coerce: true });
  }

  async transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    const { type: source, metatype, data: key } = metadata;
    // A parameter that names a schema is for Nest's own pipe to check.
    if (!this.type && 'schema' in metadata && metadata.schema) return value;
    if (!this.type && (source === 'custom' || isVague(metatype))) return value;
    const type = this.type ?? (metatype as TypeLike);
    const isScalar = ([String, Number, Boolean, BigInt, Date, URL] as unknown[]).includes(type);
    // Nothing emitted says whether a lone parameter is optional, so its default gets its turn.
    if (value === undefined && key !== undefined && (isScalar || source !== 'body')) return value;

    // The Standard Schema takes values only: a body that is a string must not be parsed again.
    const schema = (source === 'body' ? this.body : this.text).schema(type)['~standard'];
    const result = await schema.validate(
      value === undefined && !this.type && !isScalar ? {} : value,
    );
    if (!result.issues) return result.value;

    const within = key === undefined ? [] : [key];
    throw badRequest(
      new MappingError(
        result.issues.map((issue) => ({ ...issue, path: [...within, ...issue.path] })),
      ),
    );
  }
}
