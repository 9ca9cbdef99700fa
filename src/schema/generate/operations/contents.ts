import type { Style } from '../../../client/styles.js';
import { quote } from '../../../support/excerpt.js';
import type { Schema } from '../../json-schema/schema-index.js';
import { suffixFor } from '../../names.js';
import type { ContentNode, ContentNodes } from '../../source/endpoints.js';
import { type AliasNode, scalarType, type TypeNode, UNKNOWN } from '../../source/nodes.js';
import { FILE } from '../../source/scalars.js';
import type { Context } from '../context.js';
import { Types } from '../json-types.js';
import { partType } from '../values.js';
import type { ApiDocument, Operation } from './document.js';
import type { ErrorSchemas } from './error-schemas.js';
import { contentSchemaOf, describesWholeEvent, withParsedData } from './events.js';
import { formStylesOf, holdsFile } from './form-styles.js';
import {
  bodyTypesOf,
  itemSchemaOf,
  type Media,
  mediaOf,
  preferred,
  unusualType,
  warnOfUnusedMedia,
  warnOfUnusedSchema,
  wholeReplyOf,
} from './media.js';
import { swaggerFormOf } from './parameters.js';

/** A request's body, and how its fields are written if it is a form. */
export interface RequestBody {
  content: ContentNode;
  styles: Record<string, Style>;
}

/** The owner of the classes that are made inside operations, whose names need no prefix. */
const NOBODY: AliasNode = { kind: 'alias', name: '', type: UNKNOWN };

const STREAMS: Media['format'][] = ['events', 'lines', 'sequence'];

/** Gives the bodies of one operation their types. */
export class Contents {
  /** What those types do not check. */
  readonly unchecked = new Set<string>();

  /** `stem` starts the name of each class that is made here. */
  constructor(
    private readonly context: Context,
    private readonly document: ApiDocument,
    private readonly operation: Operation,
    private readonly stem: string,
  ) {}

  typeOf(schema: Schema | undefined, word: string, stem = this.stem): TypeNode {
    const site = {
      owner: NOBODY,
      word: stem + word,
      isOwn: !word.startsWith('Error'),
      unchecked: this.unchecked,
    };
    return schema ? partType(this.context, [schema], site) : UNKNOWN;
  }

  /** The usual way to send the body, and then multipart, if only that can hold its files. */
  bodies(word = 'Body'): RequestBody[] {
    const { document, operation } = this;
    const form = swaggerFormOf(document, operation);
    if (form) {
      const options = { optional: form.isRequired ? undefined : (true as const) };
      const content = { format: form.format, type: this.typeOf(form.schema, word), options };
      return [{ content, styles: Object.fromEntries(form.styles) }];
    }
    const holder =
      document.part(operation.own, 'requestBody') ??
      operation.parameters.find((each) => each.in === 'body');
    const all = holder ? mediaOf(document, holder, operation, 'consumes') : [];
    const first = preferred(all, ['json', 'form', 'multipart', 'text', 'bytes', ...STREAMS]);
    const upload = all.find(
      (each) =>
        each !== first && each.format === 'multipart' && holdsFile(this.context, each.schema),
    );
    const used = [first, upload].filter((each) => !!each);
    if (holder) warnOfUnusedMedia(document, holder, all, used);
    return used.map((media) => this.body(media, all, holder!, media === upload ? 'Upload' : word));
  }

  /** The parameter that is the whole query, if there is one. */
  wholeQuery(): RequestBody | undefined {
    const { document, operation } = this;
    const holder = operation.parameters.find((each) => each.in === 'querystring');
    if (!holder) return undefined;
    const [media] = mediaOf(document, holder, operation, 'consumes');
    const options = { optional: holder.required === true ? undefined : (true as const) };
    if (media?.format === 'json' || media?.format === 'form') {
      const { content, styles } = this.body(media, [media], holder, 'Query');
      return { content: { ...content, options }, styles };
    }
    if (media) warnOfUnusedSchema(document, holder, media, 'text');
    return { content: { format: 'text', options }, styles: {} };
  }

  /** For each 2xx status, or else for the default. With `streams`, a stream goes before JSON. */
  replies(streams: boolean, errorSchemas: ErrorSchemas): ContentNodes {
    const all = this.responses();
    const successes = all.filter(([status]) => status.startsWith('2'));
    const others = all
      .filter(([status, response]) =>
        status === 'default'
          ? successes.length === 0 && !errorSchemas.describesError(response, this.operation)
          : /^30[12378]/.test(status),
      )
      .slice(0, 1);
    if (this.operation.method === 'HEAD') return [];
    if (successes.length > 0) {
      const replies: ContentNodes = successes.map(([status, response], at) => [
        status,
        this.reply(response, at > 0 ? `Reply${status}` : 'Reply', streams),
      ]);
      return this.mayBeUnmodified() ? [...replies, ['304', null]] : replies;
    }
    // The client follows a redirect, to something that the document does not describe.
    return others.map(([status, response]) => [
      '2XX',
      status === 'default'
        ? this.reply(response, 'Reply', streams)
        : { format: 'bytes', options: {} },
    ]);
  }

  /** True if it lists a 304, and has a header that asks for one. Any other call is spared a type with undefined. */
  private mayBeUnmodified(): boolean {
    const isCondition = ({ name, in: place }: Schema) =>
      place === 'header' && /^if-(?:none-match|modified-since)$/i.test(String(name));
    return (
      this.responses().some(([status]) => status === '304') &&
      this.operation.parameters.some(isCondition)
    );
  }

  /** The type of each error that has JSON. Another is listed as null, if it would otherwise get a more general one's type. */
  errors(): ContentNodes {
    const listed = this.responses().filter(([status]) => /^(?:[45]|default)/.test(status));
    const all: ContentNodes = listed.map(([status, response]) => {
      const schema = preferred(this.mediaOf(response), ['json'])?.schema;
      const word = status === 'default' ? 'Error' : `Error${status}`;
      return [
        status,
        schema ? { format: 'json', type: this.typeIn(schema, response, word), options: {} } : null,
      ];
    });
    const typed = all.filter(([, content]) => content).map(([status]) => status);
    return all.filter(([status]) =>
      [status, `${status[0]}XX`, 'default'].some((each) => typed.includes(each)),
    );
  }

  /** Can a reply be had both whole and as a stream? */
  mayStream(): boolean {
    return this.responses().some(([status, response]) => {
      const all = status.startsWith('2') ? this.mediaOf(response) : [];
      return !!preferred(all, ['json', 'bytes']) && !!preferred(all, STREAMS);
    });
  }

  reply(response: Schema, word: string, streams = false): ContentNode | null {
    const all = this.mediaOf(response);
    const stream = preferred(all, STREAMS);
    const usual = wholeReplyOf(this.document, all) ?? stream ?? all[0];
    const media = (streams && stream) || usual;
    if (!media) return null;
    warnOfUnusedMedia(this.document, response, all, [usual!, stream ?? media]);
    const isText = media.format === 'form' || media.format === 'multipart';
    warnOfUnusedSchema(this.document, response, media, isText ? 'text' : media.format);
    const options = {
      mediaType: media.format === 'bytes' && all.length > 1 ? undefined : unusualType(media),
    };
    if (media.format === 'json')
      return { format: 'json', type: this.typeIn(media.schema, response, word), options };
    if (media.format === 'bytes' && this.namesFile(response))
      return { format: 'bytes', type: scalarType(FILE), options };
    if (media !== stream) return { format: media.format === 'bytes' ? 'bytes' : 'text', options };
    return this.streamOf(media, options);
  }

  private streamOf(media: Media, options: ContentNode['options']): ContentNode {
    const { format } = media;
    const { index } = this.context;
    const item = itemSchemaOf(this.document, media);
    if (!item || format !== 'events') return { format, type: this.typeOf(item, 'Event'), options };
    const whole = describesWholeEvent(index, item) || undefined;
    const schema = whole ? withParsedData(index, item) : (contentSchemaOf(index, [item]) ?? item);
    return { format, type: this.typeOf(schema, 'Event'), options: { ...options, whole } };
  }

  private namesFile(response: Schema): boolean {
    const headers = this.document.entries(response, 'headers');
    return headers.some(([name]) => name.toLowerCase() === 'content-disposition');
  }

  private body(media: Media, all: Media[], holder: Schema, word: string): RequestBody {
    const options = {
      mediaType: bodyTypesOf(media, all),
      optional: holder.required === true ? undefined : (true as const),
    };
    const format = this.bodyFormatOf(media);
    warnOfUnusedSchema(this.document, holder, media, format);
    if (format === 'text' || format === 'bytes')
      return { content: { format, options }, styles: {} };
    const schema = STREAMS.includes(format) ? itemSchemaOf(this.document, media) : media.schema;
    const isForm = format === 'form' || format === 'multipart';
    return {
      content: { format, type: this.typeIn(schema, holder, word), options },
      styles: isForm ? formStylesOf(this.context, media, this.unchecked) : {},
    };
  }

  /** Returns the format that a body is sent in. Events are text, and so are lines that are described as a string. */
  private bodyFormatOf({ format, schema, itemSchema }: Media): Media['format'] {
    if (!STREAMS.includes(format)) return format;
    const isText = !itemSchema && (!schema || this.context.types.of([schema]) === Types.string);
    return isText || format === 'events' ? 'text' : format;
  }

  /** A class inside a body or a response that the document names gets that name. */
  private typeIn(schema: Schema | undefined, holder: Schema, word: string): TypeNode {
    const { pointer } = this.context.index.locations.get(holder)!;
    const [, key] = /#\/(?:components\/)?(?:responses|requestBodies)\/([^/]+)$/.exec(pointer) ?? [];
    const [, file] = /(?:^|[./])([^/#.]+)\.\w+#$/.exec(pointer) ?? [];
    const name = suffixFor((key ?? file ?? '').replace(/%../g, ' '));
    if (!name) return this.typeOf(schema, word);
    return this.typeOf(schema, '', /^\d/.test(name) ? `Reply${name}` : name);
  }

  private responses(): [string, Schema][] {
    const all = this.document.entries(this.operation.own, 'responses');
    return all.flatMap(([key, response]): [string, Schema][] => {
      const status = key.replace('xx', 'XX');
      if (/^(?:[1-5](?:\d\d|XX)|default)$/.test(status)) return [[status, response]];
      if (!key.startsWith('x-'))
        this.document.warn(
          this.operation.own,
          `the response ${quote(key)} is left out, since that is no status`,
        );
      return [];
    });
  }

  private mediaOf(response: Schema): Media[] {
    return mediaOf(this.document, response, this.operation, 'produces');
  }
}
