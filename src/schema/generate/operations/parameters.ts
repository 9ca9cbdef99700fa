import type { Place } from '../../../client/endpoint.js';
import { PLACEHOLDER } from '../../../client/operation.js';
import type { Style } from '../../../client/styles.js';
import { isArray } from '../../../support/objects.js';
import type { Schema } from '../../json-schema/schema-index.js';
import type { ApiDocument, Operation } from './document.js';

/** A parameter, in the same terms for each version of OpenAPI. */
export interface Parameter {
  name: string;
  isRequired: boolean;
  schema: Schema | undefined;
  /** Undefined where it is the place's usual one. */
  style: Style | undefined;
  /** The Parameter Object. */
  own: Schema;
}

const PLACES: Record<Place, string> = {
  path: 'path',
  query: 'query',
  headers: 'header',
  cookies: 'cookie',
};

/** The values of `in` that are read as a body or as the whole query. */
const CONTENT_PLACES = ['body', 'formData', 'querystring'];

const STYLES = /^(?:simple|label|matrix|form|spaceDelimited|pipeDelimited|deepObject|cookie)$/;

const COLLECTION_FORMATS: Record<string, Style['style']> = { ssv: 'spaceDelimited', tsv: 'tabDelimited', pipes: 'pipeDelimited' }; // prettier-ignore

/** What a parameter or a form's encoding says of its style, beyond the defaults. */
export function styleOf(given: Schema, usual: 'form' | 'simple'): Style | undefined {
  const style = STYLES.test(String(given.style)) ? (given.style as Style['style']) : usual;
  const explodes = style === 'form' || style === 'cookie';
  const isUsual = style === 'deepObject' || (given.explode ?? explodes) === explodes;
  const result: Style = {
    ...(style !== usual && { style }),
    ...(!isUsual && { explode: given.explode === true }),
    ...(given.allowReserved === true && { allowReserved: true }),
  };
  return Object.keys(result).length > 0 ? result : undefined;
}

/** Swagger separates a list's elements by commas, unless it says otherwise. */
function swaggerStyleOf(
  { type, collectionFormat }: Schema,
  usual: 'form' | 'simple',
): Style | undefined {
  if (type !== 'array' || collectionFormat === 'multi' || usual === 'simple') return undefined;
  const style =
    Object.hasOwn(COLLECTION_FORMATS, String(collectionFormat)) &&
    COLLECTION_FORMATS[String(collectionFormat)];
  return style ? { style } : { explode: false };
}

/** Returns a parameter's style, and warns of one that the client cannot write. */
function parameterStyleOf(document: ApiDocument, given: Schema): Style | undefined {
  const usual = given.in === 'path' || given.in === 'header' ? 'simple' : 'form';
  const { style = usual, collectionFormat = 'csv' } = given;
  const formats = usual === 'form' ? /^(?:csv|ssv|tsv|pipes|multi)$/ : /^csv$/;
  if (!STYLES.test(String(style)) || !formats.test(String(collectionFormat)))
    document.warn(given, "a parameter's style is not supported, so the usual one is used");
  const isSwaggerStyle = 'collectionFormat' in given || (document.isSwagger && !('style' in given));
  if (isSwaggerStyle) return swaggerStyleOf(given, usual);
  // Before 3.2, `allowReserved` is only for a query.
  const mayReserve = given.in === 'query' || (document.isAtLeast32 && given.in !== 'header');
  return styleOf(mayReserve ? given : { ...given, allowReserved: false }, usual);
}

export function parameterOf(document: ApiDocument, given: Schema): Parameter {
  const [[mediaType, media] = []] = document.entries(given, 'content');
  if (mediaType && !/json|^text\/plain/.test(mediaType))
    document.warn(given, "a parameter's media type is not supported, so the usual style is used");
  const hasOwnKeywords = document.isSwagger || 'type' in given;
  return {
    name: given.name as string,
    isRequired: given.required === true || given.in === 'path',
    schema:
      document.index.partOf(media ?? given, 'schema') ??
      (hasOwnKeywords ? asSchema(document, given) : undefined),
    style: /json/.test(mediaType ?? '') ? { style: 'json' } : parameterStyleOf(document, given),
    own: given,
  };
}

/** Says why a parameter is left out of its endpoint, if it is. */
function reasonToOmit(
  document: ApiDocument,
  { name, in: place }: Schema,
  { path, parameters }: Operation,
) {
  if (![...Object.values(PLACES), ...CONTENT_PLACES].includes(place as string))
    return 'its "in" is unknown';
  if (place === 'path' && !path.includes(`{${String(name)}}`))
    return 'its path has no place for it';
  if (place === 'query' && parameters.some((each) => each.in === 'querystring'))
    return 'another is the whole query';
  // OpenAPI 3 says to ignore these. In Swagger, a parameter is the only way to describe a bearer token.
  const ownHeaders = document.isSwagger
    ? /^(?:accept|content-type)$/i
    : /^(?:accept|content-type|authorization)$/i;
  return place === 'header' && ownHeaders.test(String(name))
    ? 'the client sets that header'
    : undefined;
}

/** Swagger's parameter has its schema's keywords among its own. */
function asSchema({ index }: ApiDocument, parameter: Schema): Schema {
  const own = ['name', 'in', 'required', 'collectionFormat', 'allowEmptyValue'];
  return index.compose(
    Object.fromEntries(Object.entries(parameter).filter(([key]) => !own.includes(key))),
  );
}

/** An operation's parameters in each place that has any. The path's are those that its text names. */
export function parametersOf(document: ApiDocument, operation: Operation): [Place, Parameter[]][] {
  const { path } = operation;
  const parameters = operation.parameters.filter((each) => {
    const reason = reasonToOmit(document, each, operation);
    if (reason) document.warn(each, `a parameter is left out, since ${reason}`);
    return !reason;
  });
  const byPlace = Object.entries(PLACES).map(([place, name]): [Place, Parameter[]] => {
    const declared = parameters
      .filter((each) => each.in === name)
      .map((each) => parameterOf(document, each));
    if (place !== 'path') return [place as Place, declared];
    const names = new Set([...path.matchAll(PLACEHOLDER)].map(([, placeholder]) => placeholder!));
    const undeclared = (name: string) =>
      parameterOf(document, document.index.adopt({ name, in: 'path', schema: { type: 'string' } }));
    return [
      'path',
      [...names].map((name) => declared.find((each) => each.name === name) ?? undeclared(name)),
    ];
  });
  return byPlace.filter(([, list]) => list.length > 0);
}

/** Swagger lists a form's fields among the parameters. This gives them as one object. */
export function swaggerFormOf(document: ApiDocument, { own, parameters }: Operation) {
  const fields = parameters
    .filter((each) => each.in === 'formData')
    .map((each) => parameterOf(document, each));
  if (fields.length === 0) return undefined;
  const required = fields.filter(({ isRequired }) => isRequired).map(({ name }) => name);
  const properties = Object.fromEntries(fields.map(({ name, schema }) => [name, schema]));
  const consumes = own.consumes ?? document.index.root.consumes;
  const isMultipart =
    fields.some(({ schema }) => schema?.type === 'file') ||
    (isArray(consumes) &&
      consumes.includes('multipart/form-data') &&
      !consumes.includes('application/x-www-form-urlencoded'));
  return {
    schema: document.index.compose({ type: 'object', properties, required }),
    format: isMultipart ? ('multipart' as const) : ('form' as const),
    isRequired: required.length > 0,
    styles: fields.flatMap(({ name, style }) => (style ? [[name, style] as const] : [])),
  };
}
