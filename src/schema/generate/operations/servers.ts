import { PLACEHOLDER } from '../../../client/operation.js';
import { get, isArray, isPlain } from '../../../support/objects.js';
import type { Schema } from '../../json-schema/schema-index.js';
import type { ApiDocument, Operation } from './document.js';

/** Returns the URL of the first of an object's `servers`, with each variable at its default. */
function firstServerOf(document: ApiDocument, { servers }: Schema): string | undefined {
  const [server] = document.index.schemas(isArray(servers) ? servers : []);
  if (typeof server?.url !== 'string') return undefined;
  const variables = isPlain(server.variables) ? server.variables : {};
  return server.url.replace(PLACEHOLDER, (whole, name: string) => {
    const variable = (get(variables, name) ?? {}) as Schema;
    const value = variable.default ?? (isArray(variable.enum) ? variable.enum[0] : undefined);
    if (value === undefined) document.warn(server, "a server's variable has no default");
    return String(value ?? whole);
  });
}

/** Picks `https` from Swagger's `schemes`, unless they have only `http`. */
const schemeOf = ({ schemes }: Schema) =>
  isArray(schemes) && schemes.includes('http') && !schemes.includes('https') ? 'http' : 'https';

/** Returns the URL of a document's first server. It may be relative, as Swagger's `basePath` is with no `host`. */
export function documentServerOf(document: ApiDocument): string | undefined {
  const { root } = document.index;
  const basePath = typeof root.basePath === 'string' ? root.basePath : undefined;
  if (typeof root.host === 'string' && root.host)
    return `${schemeOf(root)}://${root.host}${basePath ?? ''}`;
  return firstServerOf(document, root) ?? basePath;
}

/** Returns the URL of an operation's own server, or of its path's. Undefined if that is the document's too. */
export function operationServerOf(document: ApiDocument, { own, item }: Operation) {
  const { schemes } = own;
  if (isArray(schemes) && schemes.length > 0 && !schemes.includes(schemeOf(document.index.root)))
    document.warn(own, 'an operation\'s own "schemes" are not supported');
  const url = firstServerOf(document, own) ?? firstServerOf(document, item);
  const withoutSlash = (text?: string) => text?.replace(/\/$/, '');
  if (url === undefined || withoutSlash(url) === withoutSlash(documentServerOf(document)))
    return undefined;
  if (/^(?!https?:)[a-z][\w+.-]*:/i.test(url))
    document.warn(own, 'an operation cannot be called, since its server is not HTTP');
  return url;
}
