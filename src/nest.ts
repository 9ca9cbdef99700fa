import {
  type ArgumentMetadata,
  BadRequestException,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
  type PipeTransform,
  StreamableFile,
} from '@nestjs/common';
import { map, type Observable } from 'rxjs';
import {
  DefinitionError,
  Mapper,
  type MapperOptions,
  MappingError,
  t,
  type TypeLike,
} from './index.js';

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

/**
 * The 400 for a `MappingError`, as `EmbodyPipe` sends it; any other error as it is. For a handler
 * that maps the client's data itself, as with `Mapper.patch`.
 */
export function badRequest(error: unknown): unknown {
  if (!(error instanceof MappingError)) return error;
  // Causes stay on the server.
  const issues = error.issues.map(({ path, code, message }) => ({ path, code, message }));
  const body = {
    statusCode: 400,
    error: 'Bad Request',
    message: error.message.split('\n'),
    issues,
  };
  return new BadRequestException(body, { cause: error });
}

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

const isStream = (value: unknown) =>
  value instanceof StreamableFile ||
  typeof (value as { pipe?: unknown } | null)?.pipe === 'function';

/** What `@SerializeOptions` says of a handler. It may hide secrets, so none of it is passed over. */
function serializeOptionsOf(context: ExecutionContext): { type?: TypeLike; groups?: string[] } {
  const [options = {}] = [context.getHandler?.(), context.getClass?.()].flatMap(
    (holder) =>
      (holder && (Reflect.getMetadata('class_serializer:options', holder) as object | undefined)) ??
      [],
  );
  const other = Object.keys(options).find((key) => key !== 'type' && key !== 'groups');
  if (!other) return options;
  throw new DefinitionError(
    `EmbodyInterceptor takes only type and groups from @SerializeOptions, not ${other}. To send only exposed properties, put @Exclude() on the class`,
  );
}

/** Deflates the instances that a handler returns, also inside arrays and plain wrappers. */
export class EmbodyInterceptor implements NestInterceptor {
  private readonly mapper: Mapper;
  /** Steps are kept for a type, so a new one for each request would be compiled each time. */
  private readonly elements = new Map<TypeLike, TypeLike>();

  constructor(options: MapperOptions = {}) {
    this.mapper = new Mapper(options);
  }

  intercept(context: ExecutionContext, next: CallHandler<unknown>): Observable<unknown> {
    const { type: target, groups } = serializeOptionsOf(context);
    if (target && !this.elements.has(target)) this.elements.set(target, t.nullable(target));
    const element = target && this.elements.get(target);
    return next.handle().pipe(
      map((value) => {
        if (isStream(value) || typeof value !== 'object') return value;
        const type = element ? (Array.isArray(value) ? [element] : element) : t.unknown;
        return this.mapper.toJSON(value, { type, groups });
      }),
    );
  }
}
