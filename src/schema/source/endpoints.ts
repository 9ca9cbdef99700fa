import type { Place } from '../../client/endpoint.js';
import type { Style } from '../../client/styles.js';
import { between, call, type Code, layOut, list } from './layout.js';
import {
  type Commented,
  declarationsIn,
  type FieldNode,
  type Literal,
  type TypeNode,
} from './nodes.js';
import { docComment, printLiteral, propertyKey } from './text.js';
import type { TypeSource } from './type-source.js';

/** The body of a request or of a reply. */
export interface ContentNode {
  format: 'json' | 'form' | 'multipart' | 'text' | 'bytes' | 'lines' | 'sequence' | 'events';
  type?: TypeNode;
  options: { mediaType?: string; optional?: true; whole?: true };
}

/** By status. Null stands for no body. */
export type ContentNodes = [status: string, content: ContentNode | null][];

export interface EndpointNode extends Commented {
  name: string;
  method: string;
  path: string;
  /** The URL of its own server, if it has one. */
  baseUrl?: string;
  parameters: { [place in Place]?: FieldNode[] };
  /** The whole query as one value, in place of parameters. */
  query?: ContentNode;
  body?: ContentNode;
  styles: { [place in Place | 'body']?: Record<string, Style> };
  replies: ContentNodes;
  errors: ContentNodes;
  /** It needs no credentials. */
  isPublic: boolean;
}

/** Each type that an endpoint names. */
export const typesOf = ({ parameters, query, body, replies, errors }: EndpointNode): TypeNode[] => [
  ...Object.values(parameters).flatMap((fields) => fields.map(({ type }) => type)),
  ...[query, body, ...[...replies, ...errors].map(([, content]) => content)].flatMap(
    (each) => each?.type ?? [],
  ),
];

const entry = (key: string, value: Code) =>
  between(`${/^\d{3}$/.test(key) ? key : propertyKey(key)}: `, value);

const printOptionEntries = (options: object): Code[] =>
  (Object.entries(options) as [string, object | Literal | undefined][]).flatMap(([key, value]) => {
    if (typeof value !== 'object')
      return value === undefined ? [] : entry(key, printLiteral(value));
    const inner = printOptionEntries(value);
    return inner.length > 0 ? entry(key, list('{}', inner)) : [];
  });

export function endpointSource(node: EndpointNode, types: TypeSource): string {
  const {
    name,
    method,
    path,
    baseUrl,
    parameters,
    query,
    body,
    styles,
    replies,
    errors,
    isPublic,
  } = node;

  function field({ key, type, options, comment, tags }: FieldNode): Code {
    const [value, settings] = [types.value(type), printOptionEntries(options)];
    const described = settings.length > 0 ? list('{}', [entry('type', value), ...settings]) : value;
    return between(docComment({ comment, tags }), entry(key, described));
  }

  function content(given: ContentNode | null): Code {
    if (!given) return 'null';
    const { format, type, options } = given;
    const settings = printOptionEntries(options);
    return type && format === 'json' && settings.length === 0
      ? types.value(type)
      : withFormat(given);
  }

  function withFormat({ format, type, options }: ContentNode): Code {
    const settings = printOptionEntries(options);
    return list('{}', [
      entry('format', printLiteral(format)),
      ...(type ? [entry('type', types.value(type))] : []),
      ...settings,
    ]);
  }

  const table = (contents: ContentNodes) =>
    list(
      '{}',
      contents.map(([status, each]) => entry(status, content(each))),
    );

  const [first] = replies;
  const isOneReply = replies.every(
    ([, each]) => layOut(content(each)) === layOut(content(first![1])),
  );
  const takesObjects = !!body?.type && declarationsIn(body.type).length > 0;
  const options = [
    ...printOptionEntries({ baseUrl }),
    ...Object.entries(parameters).map(([place, fields]) =>
      entry(place, list('{}', fields.map(field))),
    ),
    ...(query ? [entry('query', withFormat(query))] : []),
    ...(body ? [entry('body', content(body))] : []),
    ...printOptionEntries({ noDefaults: takesObjects || undefined, styles }),
    ...(!isOneReply
      ? [entry('reply', table(replies))]
      : first?.[1]
        ? [entry('reply', content(first[1]))]
        : []),
    ...(errors.length > 0 ? [entry('errors', table(errors))] : []),
    ...printOptionEntries({ auth: isPublic ? false : undefined }),
  ];
  const args = [
    printLiteral(method),
    printLiteral(path),
    ...(options.length > 0 ? [list('{}', options)] : []),
  ];
  return (
    docComment(node) +
    layOut(between(`export const ${name} = `, call(types.use('endpoint'), ...args), ';'))
  );
}
