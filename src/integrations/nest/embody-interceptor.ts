import {
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
  StreamableFile,
} from '@nestjs/common';
import { map, type Observable } from 'rxjs';
import { DefinitionError, type MapperOptions, t, type TypeLike } from '../../index.js';
import {
  deflate as toJSON,
  hasFields,
  isModel,
  isWrapper,
  type Settings,
  writeWrapper,
  writingSettings,
} from '../../internal.js';
import { mapItems, yieldsItems } from './map-items.js';

const isStream = (value: unknown) =>
  value instanceof StreamableFile ||
  typeof (value as { pipe?: unknown } | null)?.pipe === 'function';

/** What `@SerializeOptions` says of a handler. It may hide secrets, so none of it is passed over. */
function serializeOptionsOf(context: ExecutionContext): { type?: TypeLike; groups?: string[] } {
  const optionsOn = (holder: object | undefined) =>
    holder && (Reflect.getMetadata('class_serializer:options', holder) as object | undefined);
  const options = optionsOn(context.getHandler?.()) ?? optionsOn(context.getClass?.()) ?? {};
  const other = Object.keys(options).find((key) => key !== 'type' && key !== 'groups');
  if (!other) return options;
  throw new DefinitionError(
    `EmbodyInterceptor takes only type and groups from @SerializeOptions, not ${other}. To send only exposed properties, put @Exclude() on the class`,
  );
}

/** Deflates the instances that a handler returns, also inside arrays, plain wrappers and streams. */
export class EmbodyInterceptor implements NestInterceptor {
  private readonly settings: Settings;
  /** Steps are kept for a type, so a new one for each request would be compiled each time. */
  private readonly elements = new Map<TypeLike, TypeLike>();

  constructor(options: MapperOptions = {}) {
    this.settings = writingSettings({}, options);
  }

  /** Deflates what the handler gives. */
  intercept(context: ExecutionContext, next: CallHandler<unknown>): Observable<unknown> {
    const { type: target, groups } = serializeOptionsOf(context);
    if (target && !this.elements.has(target)) this.elements.set(target, t.nullable(target));
    const element = target && this.elements.get(target);
    const deflate = (value: unknown) => {
      if (isStream(value) || typeof value !== 'object') return value;
      if (isModel(target) && hasFields(value) && isWrapper(value, target)) {
        return writeWrapper(value, target, this.settings.mode.with(groups ? { groups } : {}), {
          row: (row) => toJSON(row, { type: target, groups }, this.settings),
          rest: (rest) => toJSON(rest, { type: t.unknown, groups }, this.settings),
        });
      }
      const type = element ? (Array.isArray(value) ? [element] : element) : t.unknown;
      return toJSON(value, { type, groups }, this.settings);
    };
    // Other transports, such as GraphQL's subscriptions, do not send what a stream yields as it is.
    const isHttp = (context.getType?.() ?? 'http') === 'http';
    return next
      .handle()
      .pipe(
        map((value) => (isHttp && yieldsItems(value) ? mapItems(value, deflate) : deflate(value))),
      );
  }
}
