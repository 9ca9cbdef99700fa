import { isJSONType, mediaTypesIn } from '../../../client/media-types.js';
import type { Style } from '../../../client/styles.js';
import { propertiesOf, type Schema } from '../../json-schema/schema-index.js';
import { suffixFor } from '../../names.js';
import type { ContentNode, ContentNodes } from '../../source/endpoints.js';
import { type AliasNode, scalarType, type TypeNode, UNKNOWN } from '../../source/nodes.js';
import { FILE } from '../../source/scalars.js';
import type { Context } from '../context.js';
import { Types } from '../json-types.js';
import { partType } from '../values.js';
import type { ApiDocument, Operation } from './document.js';
import { bodyTypesOf, type Media, mediaOf, preferred, unusualType } from './media.js';
import { styleOf, swaggerFormOf } from './parameters.js';

/** A request's body, and how its fields are written if it is a form. */
export interface RequestBody {
  content: ContentNode;
  styles: Record<string, Style>;
}

/** The owner of the classes that are made inside operations, whose names need no prefix. */
const NOBODY: AliasNode = { kind: 'alias', name: '', type: UNKNOWN };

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
    const first = preferred(all, ['json', 'form', 'multipart', 'text', 'bytes', 'lines', 'events']);
    const upload = all.find(
      (each) => each !== first && each.format === 'multipart' && this.holdsFile(each.schema),
    );
    return [first, upload].flatMap((media) =>
      media ? this.body(media, all, holder!, media === upload ? 'Upload' : word) : [],
    );
  }

  /** For each 2xx status, or else for the default. With `streams`, a stream goes before JSON. */
  replies(streams: boolean): ContentNodes {
    const all = this.responses();
    const successes = all.filter(([status]) => status.startsWith('2'));
    const others = all
      .filter(([status]) => status === 'default' || /^30[12378]/.test(status))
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

  errors(): ContentNodes {
    return this.responses().flatMap(([status, response]): ContentNodes => {
      const media = /^(?:[45]|default)/.test(status) && preferred(this.mediaOf(response), ['json']);
      if (!media || !media.schema) return [];
      const word = status === 'default' ? 'Error' : `Error${status}`;
      return [
        [status, { format: 'json', type: this.typeIn(media.schema, response, word), options: {} }],
      ];
    });
  }

  /** Can a reply be had both whole and as a stream? */
  mayStream(): boolean {
    return this.responses().some(([status, response]) => {
      const all = status.startsWith('2') ? this.mediaOf(response) : [];
      return !!preferred(all, ['json', 'bytes']) && !!preferred(all, ['events', 'lines']);
    });
  }

  reply(response: Schema, word: string, streams = false): ContentNode | null {
    const all = this.mediaOf(response);
    const stream = preferred(all, ['events', 'lines']);
    const media = (streams && stream) || preferred(all, ['json', 'bytes']) || stream || all[0];
    if (!media) return null;
    const options = {
      mediaType: media.format === 'bytes' && all.length > 1 ? undefined : unusualType(media),
    };
    if (media.format === 'json')
      return { format: 'json', type: this.typeIn(media.schema, response, word), options };
    if (media.format === 'bytes' && this.namesFile(response))
      return { format: 'bytes', type: scalarType(FILE), options };
    if (media !== stream) return { format: media.format === 'bytes' ? 'bytes' : 'text', options };

    const item = this.itemOf(media.schema);
    const whole = (media.format === 'events' && this.describesEvent(item)) || undefined;
    return {
      format: media.format,
      type: this.typeOf(item, 'Event'),
      options: { ...options, whole },
    };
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
    if (/^(?:json|form|multipart)$/.test(media.format)) {
      const content = {
        format: media.format,
        type: this.typeIn(media.schema, holder, word),
        options,
      };
      return { content, styles: media.format === 'json' ? {} : this.stylesOf(media) };
    }
    return {
      content: { format: media.format === 'bytes' ? 'bytes' : 'text', options },
      styles: {},
    };
  }

  /** A field with no style of its own is JSON if it holds objects, as OpenAPI says. */
  private stylesOf({ schema, encodings, format }: Media): Record<string, Style> {
    const { index, types } = this.context;
    const all = this.variantsOf(schema);
    const names = new Set(all.flatMap((each) => Object.keys(propertiesOf(each))));
    const entries = [...names].flatMap((name) => {
      const own = index.ofProperty(all, name);
      const encoding = encodings.find(([key]) => key === name)?.[1] ?? {};
      const hasStyle = ['style', 'explode', 'allowReserved'].some((keyword) => keyword in encoding);
      const items = index.schemas(index.conjuncts(own).map((each) => each.items));
      const isObject = (schemas: Schema[]) =>
        types.of(schemas) !== Types.any && !!(types.of(schemas) & Types.object);
      const isJSON = /json/.test(String(encoding.contentType)) || isObject(own) || isObject(items);
      const json: Style = {
        style: 'json',
        ...(format === 'multipart' &&
          isObject(items) &&
          !encoding.contentType && { explode: true }),
      };
      if (hasStyle) return [[name, styleOf(encoding, 'form') ?? { explode: true }] as const];
      const style = isJSON && !this.holdsFile(own[0]) ? json : undefined;
      const contentType = format === 'multipart' && this.partTypeOf(encoding, !!style);
      if (contentType) return [[name, { ...style, contentType }] as const];
      return style ? [[name, style] as const] : [];
    });
    return Object.fromEntries(entries);
  }

  /** The media type that is declared for a part, unless the client would say the same. */
  private partTypeOf({ contentType }: Schema, isJSON: boolean): string | undefined {
    if (typeof contentType !== 'string') return undefined;
    if (!isJSON) return contentType;
    const listed = mediaTypesIn(contentType);
    const fitting = listed.find(isJSONType) ?? listed.find((each) => !/xml|yaml/.test(each));
    // An object can be written only as JSON, which must not be labelled as something else.
    if (!fitting) this.unchecked.add('contentType');
    return fitting === 'application/json' ? undefined : fitting;
  }

  /** A schema's conjuncts, and those of its branches. */
  private variantsOf(schema: Schema | undefined): Schema[] {
    const { index } = this.context;
    const all = new Set(index.conjuncts(schema ? [schema] : []));
    for (const { oneOf, anyOf } of all)
      for (const each of index.conjuncts(index.schemas(oneOf, anyOf))) all.add(each);
    return [...all];
  }

  /** Is it a file, a list of them, or an object that has such a property? */
  private holdsFile(schema: Schema | undefined, levels = 2): boolean {
    const all = this.variantsOf(schema);
    const parts = this.context.index.schemas(
      ...all.map((each) => [each.items, ...Object.values(propertiesOf(each))]),
    );
    return (
      all.some((each) => this.context.fileType([each])) ||
      (levels > 0 && parts.some((part) => this.holdsFile(part, levels - 1)))
    );
  }

  /** A stream's schema may be that of one item, or that of a list of them. */
  private itemOf(schema: Schema | undefined): Schema | undefined {
    const { index } = this.context;
    return (
      index.schemas(index.conjuncts(schema ? [schema] : []).map(({ items }) => items))[0] ?? schema
    );
  }

  /** Does it have the keys of an event itself, and not those of its data? */
  private describesEvent(schema: Schema | undefined): boolean {
    const keys = this.variantsOf(schema).flatMap((each) => Object.keys(propertiesOf(each)));
    return keys.includes('data') && keys.every((key) => /^(?:data|event|id|retry)$/.test(key));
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
    return all
      .map(([status, response]): [string, Schema] => [status.replace('xx', 'XX'), response])
      .filter(([status]) => /^(?:[1-5](?:\d\d|XX)|default)$/.test(status));
  }

  private mediaOf(response: Schema): Media[] {
    return mediaOf(this.document, response, this.operation, 'produces');
  }
}
