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
}

const PLACES: Record<Place, string> = {
  path: 'path',
  query: 'query',
  headers: 'header',
  cookies: 'cookie',
};

/** The client sets these itself, and OpenAPI says to ignore them. */
const OWN_HEADERS = /^(?:accept|content-type|authorization)$/i;

const STYLES = /^(?:simple|label|matrix|form|spaceDelimited|pipeDelimited|deepObject)$/;

const COLLECTION_FORMATS: Record<string, Style['style']> = { ssv: 'spaceDelimited', tsv: 'tabDelimited', pipes: 'pipeDelimited' }; // prettier-ignore

/** What a parameter or a form's encoding says of its style, beyond the defaults. */
export function styleOf(given: Schema, usual: 'form' | 'simple'): Style | undefined {
  const style = STYLES.test(String(given.style)) ? (given.style as Style['style']) : usual;
  const isUsual =
    style === 'deepObject' || (given.explode ?? style === 'form') === (style === 'form');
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

export function parameterOf(document: ApiDocument, given: Schema): Parameter {
  const usual = given.in === 'path' || given.in === 'header' ? 'simple' : 'form';
  const [[mediaType, media] = []] = document.entries(given, 'content');
  const style = document.isSwagger ? swaggerStyleOf(given, usual) : styleOf(given, usual);
  return {
    name: given.name as string,
    isRequired: given.required === true || given.in === 'path',
    schema:
      document.index.partOf(media ?? given, 'schema') ??
      (document.isSwagger ? asSchema(document, given) : undefined),
    style: /json/.test(mediaType ?? '') ? { style: 'json' } : style,
  };
}

/** Swagger's parameter has its schema's keywords among its own. */
function asSchema({ index }: ApiDocument, parameter: Schema): Schema {
  const own = ['name', 'in', 'required', 'collectionFormat', 'allowEmptyValue'];
  return index.adopt(
    Object.fromEntries(Object.entries(parameter).filter(([key]) => !own.includes(key))),
  );
}

/** An operation's parameters in each place that has any. The path's are those that its text names. */
export function parametersOf(
  document: ApiDocument,
  { path, parameters }: Operation,
): [Place, Parameter[]][] {
  const byPlace = Object.entries(PLACES).map(([place, name]): [Place, Parameter[]] => {
    const declared = parameters
      .filter(
        (each) => each.in === name && !(name === 'header' && OWN_HEADERS.test(each.name as string)),
      )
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
    schema: document.index.adopt({ type: 'object', properties, required }),
    format: isMultipart ? ('multipart' as const) : ('form' as const),
    isRequired: required.length > 0,
    styles: fields.flatMap(({ name, style }) => (style ? [[name, style] as const] : [])),
  };
}
