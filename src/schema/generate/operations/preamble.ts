import type { Schema } from '../../json-schema/schema-index.js';
import { docComment, printLiteral } from '../../source/text.js';
import type { ApiDocument } from './document.js';
import { documentServerOf } from './servers.js';

/** The export `baseUrl`, with a comment on the credentials that the API takes. Nothing if it names no server. */
export function preambleOf(document: ApiDocument): string | undefined {
  const options = authOptionsOf(document);
  const url = documentServerOf(document);
  if (!url) return undefined;
  const comment = ["The document's first server, for `createClient`."];
  if (!url.includes('://'))
    comment.push(
      "It is relative. Outside a browser, pass `new URL(baseUrl, 'https://your.host')`.",
    );
  if (options.length > 0)
    comment.push(`Its \`auth\` may be ${options.map((each) => `\`${each}\``).join(' or ')}.`);
  return `${docComment({ comment })}export const baseUrl = ${printLiteral(url)};`;
}

/** Lists the client's `auth` for each security scheme, and warns of those that it has none for. */
function authOptionsOf(document: ApiDocument): string[] {
  const { root } = document.index;
  const schemes = [
    ...document.entries(root, 'securityDefinitions'),
    ...document.entries(document.part(root, 'components') ?? root, 'securitySchemes'),
  ];
  const options = schemes.flatMap(([, scheme]) => {
    const option = authFor(scheme);
    if (!option) document.warn(scheme, 'a security scheme needs your own headers or fetch');
    return option ?? [];
  });
  return [...new Set(options)];
}

function authFor({ type, scheme, name, in: place }: Schema): string | undefined {
  if (type === 'apiKey') return `{ apiKey: { ${String(place)}: '${String(name)}', value } }`;
  if (type === 'basic' || /^basic$/i.test(String(scheme)))
    return '{ basic: { username, password } }';
  return /^(?:oauth2|openIdConnect)$/.test(String(type)) || /^bearer$/i.test(String(scheme))
    ? '{ bearer }'
    : undefined;
}
