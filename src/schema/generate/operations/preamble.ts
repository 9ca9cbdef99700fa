import { isArray, isPlain } from '../../../support/objects.js';
import type { Schema } from '../../json-schema/schema-index.js';
import { docComment, literal } from '../../source/text.js';
import type { ApiDocument } from './document.js';

/** The export `baseUrl`, with a comment on the credentials that the API takes. Nothing if it names no server. */
export function preambleOf(document: ApiDocument): string | undefined {
  const url = serverOf(document);
  if (!url) return undefined;
  const { root } = document.index;
  const schemes = document.entries(
    document.part(root, 'components') ?? root,
    document.isSwagger ? 'securityDefinitions' : 'securitySchemes',
  );
  const options = [...new Set(schemes.flatMap(([, scheme]) => authFor(scheme) ?? []))];
  const comment = ["The document's first server, for `createClient`."];
  if (options.length > 0)
    comment.push(`Its \`auth\` may be ${options.map((each) => `\`${each}\``).join(' or ')}.`);
  return `${docComment({ comment })}export const baseUrl = ${literal(url)};`;
}

function serverOf({ index: { root } }: ApiDocument): string | undefined {
  const { servers, host, basePath = '', schemes } = root;
  if (typeof host === 'string') {
    const isPlainText = isArray(schemes) && schemes.includes('http') && !schemes.includes('https');
    return `${isPlainText ? 'http' : 'https'}://${host}${String(basePath)}`;
  }
  const [server] = isArray(servers) ? servers : [];
  if (!isPlain(server) || typeof server.url !== 'string') return undefined;
  const variables = new Map(Object.entries(isPlain(server.variables) ? server.variables : {}));
  return server.url.replace(/\{([^{}]*)\}/g, (whole, name: string) =>
    String((variables.get(name) as Schema | undefined)?.default ?? whole),
  );
}

function authFor({ type, scheme, name, in: place }: Schema): string | undefined {
  if (type === 'apiKey') return `{ apiKey: { ${String(place)}: '${String(name)}', value } }`;
  if (type === 'basic' || /^basic$/i.test(String(scheme)))
    return '{ basic: { username, password } }';
  return /^(?:oauth2|openIdConnect)$/.test(String(type)) || /^bearer$/i.test(String(scheme))
    ? '{ bearer }'
    : undefined;
}
