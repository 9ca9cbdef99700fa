import type { Place } from '../../../client/endpoint.js';
import { isArray } from '../../../support/objects.js';
import { schemaIsSecret } from '../../json-schema/openapi.js';
import { camelCase, namer, pascalCase, suffixFor } from '../../names.js';
import type { EndpointNode } from '../../source/endpoints.js';
import { makeFieldNode, propertyNames } from '../../source/fields.js';
import type { FieldNode } from '../../source/nodes.js';
import { commentOn } from '../comments.js';
import type { Context } from '../context.js';
import { Contents } from './contents.js';
import type { ApiDocument, Operation } from './document.js';
import type { ErrorSchemas } from './error-schemas.js';
import { type Parameter, parametersOf } from './parameters.js';
import { operationServerOf } from './servers.js';

/** An operation, with what `--only` may call it. */
export interface NamedOperation extends Operation {
  name: string;
  aliases: string[];
}

/** The words that a constant cannot be named, and the names that the source imports or needs. */
const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package
  private protected public return static super switch this throw true try typeof var void while with yield
  undefined endpoint t baseUrl require exports module`.split(/\s+/),
);

/** Names operations by their `operationId`, or else by their method and path. */
export class OperationNames {
  private readonly nameFor = namer((name) => RESERVED.has(name));

  named(operations: Operation[]): NamedOperation[] {
    return operations.map((operation) => {
      const { operationId: id, tags } = operation.own;
      const byPath = `${operation.method.toLowerCase()} ${operation.path.replaceAll('{', ' by ')}`;
      const name = this.claim((typeof id === 'string' && camelCase(id)) || camelCase(byPath));
      return {
        ...operation,
        name,
        aliases: [name, id, ...(isArray(tags) ? tags : [])].filter(
          (each) => typeof each === 'string',
        ),
      };
    });
  }

  /** A class's name starts with a capital, so one that does not cannot be any class's. */
  claim(wanted: string): string {
    const name = /^\p{Ll}/u.test(wanted) ? wanted : `call${wanted}`;
    return this.nameFor(RESERVED.has(name) ? `${name}Operation` : name);
  }
}

/** An operation's endpoint, and one more for an upload or a stream that it also offers. */
export function endpointsOf(
  context: Context,
  document: ApiDocument,
  operation: NamedOperation,
  { names, errorSchemas }: { names: OperationNames; errorSchemas: ErrorSchemas },
): EndpointNode[] {
  const { name, method, path, own } = operation;
  const contents = new Contents(context, document, operation, pascalCase(name));
  const parameters = parametersOf(document, operation);
  const query = contents.wholeQuery();
  const bodies = contents.bodies();
  const canSend = method !== 'GET' && method !== 'HEAD';
  const [body, upload] = canSend ? bodies : [];
  const styles = { ...stylesOf(parameters), ...(query && { query: query.styles }) };
  const comment = [own.summary, own.description]
    .filter((text) => typeof text === 'string')
    .slice(0, 1);
  if (!canSend && bodies.length > 0) {
    comment.push(`Its body is left out, since fetch sends none with ${method}.`);
    document.warn(own, `a body is left out, since fetch sends none with ${method}`);
  }
  warnOfMethod(document, operation);

  const node: EndpointNode = {
    name,
    method,
    path,
    baseUrl: operationServerOf(document, operation),
    comment,
    tags: own.deprecated === true ? [['deprecated', '']] : [],
    unchecked: contents.unchecked,
    parameters: Object.fromEntries(
      parameters.map(([place, list]) => [place, parameterFieldsOf(list, contents, context)]),
    ),
    query: query?.content,
    body: body?.content,
    styles: { ...styles, body: body?.styles },
    replies: contents.replies(false, errorSchemas),
    errors: contents.errors(),
    isPublic: isArray(own.security) && own.security.length === 0,
  };
  const variant = (suffix: string, changes: Partial<EndpointNode>) => ({
    ...node,
    name: names.claim(name + suffix),
    unchecked: undefined,
    ...changes,
  });
  return [
    node,
    ...(upload
      ? [variant('Multipart', { body: upload.content, styles: { ...styles, body: upload.styles } })]
      : []),
    ...(contents.mayStream()
      ? [variant('Stream', { replies: contents.replies(true, errorSchemas) })]
      : []),
  ];
}

/** Collects the styles of the parameters that have one, by place and name. */
const stylesOf = (parameters: [Place, Parameter[]][]): EndpointNode['styles'] =>
  Object.fromEntries(
    parameters.map(([place, list]) => [
      place,
      Object.fromEntries(list.flatMap((each) => (each.style ? [[each.name, each.style]] : []))),
    ]),
  );

/** Warns if the client cannot send an operation's method as it is written. */
function warnOfMethod(document: ApiDocument, { method, own }: Operation): void {
  if (/^(?:CONNECT|TRACE|TRACK)$/i.test(method))
    document.warn(own, `an operation cannot be called, since fetch refuses ${method}`);
  else if (method !== method.toUpperCase()) document.warn(own, 'a method is sent in upper case');
}

function parameterFieldsOf(
  parameters: Parameter[],
  contents: Contents,
  { index }: Context,
): FieldNode[] {
  const keys = propertyNames(parameters.map(({ name }) => name));
  return parameters.map(({ name, schema, isRequired, own }, at) => {
    const type = contents.typeOf(schema, suffixFor(name));
    const field = makeFieldNode(keys[at]!, { name, type, isOptional: !isRequired }, undefined);
    if (schema && index.conjuncts([schema]).some(schemaIsSecret)) field.options.secret = true;
    return { ...field, ...commentOn(schema ? [schema, own] : [own]) };
  });
}
