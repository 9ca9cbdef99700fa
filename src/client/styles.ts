import { optionProblems } from '../catalog/check-options.js';
import { mustBeBoolean, mustBeOneOf, mustBeString, type OptionTable } from '../catalog/option.js';
import {
  entriesAt,
  type FormEntry,
  isFormScalar,
  notSendableError,
  scalarText,
} from '../features/forms/to-form.js';
import { stringifyExactly } from '../features/text/write-exactly.js';
import type { Path } from '../support/errors.js';
import { isArray } from '../support/objects.js';
import { isFile } from '../types/binary.js';
import { headerProblem } from './headers.js';

/** How a parameter is written, in OpenAPI's words. */
export interface Style {
  /** The serialization style. The default is `'form'` in a query and for a cookie, and `'simple'` in a path and for a header. */
  style?: 'simple' | 'label' | 'matrix' | 'form' | 'spaceDelimited' | 'pipeDelimited' | 'tabDelimited' | 'deepObject' | 'cookie' | 'json'; // prettier-ignore
  /** If true, each element or key is a parameter of its own. The default is true only for `'form'` and `'cookie'`. */
  explode?: boolean;
  /** If true, escapes such as `%2F` stay as they are, and so do characters such as `:` and `,`. A `/` stays too, except in a path. */
  allowReserved?: boolean;
  /** The media type of a part of a multipart body, or a list of those that a file may have. */
  contentType?: string;
}

const STYLE_OPTIONS: OptionTable<Style> = {
  style: { check: mustBeOneOf('simple', 'label', 'matrix', 'form', 'spaceDelimited', 'pipeDelimited', 'tabDelimited', 'deepObject', 'cookie', 'json') }, // prettier-ignore
  explode: { check: mustBeBoolean },
  allowReserved: { check: mustBeBoolean },
  contentType: {
    check: (value) =>
      mustBeString(value) || (!!headerProblem(['content-type', value as string]) && 'a media type'),
  },
};

/** Lists the mistakes in an endpoint's `styles`. */
export const styleProblems = (
  styles: Record<string, Record<string, Style> | undefined> = {},
): string[] => [
  ...optionProblems(styles, { path: {}, query: {}, headers: {}, cookies: {}, body: {} }),
  ...Object.values(styles)
    .flatMap((byName) => Object.values(byName ?? {}))
    .flatMap((style) => optionProblems(style, STYLE_OPTIONS)),
];

/** A validated parameter that has yet to be serialized. */
export interface Parameter {
  name: string;
  json: unknown;
  style: Style;
  /** Its path in the call's options, for an issue. */
  path: Path;
}

/** Escapes text for its place in a request. */
export type Escape = (text: string) => string;

/** Percent-encodes all but unreserved characters. Some servers give a meaning to those that `encodeURIComponent` skips. */
export const percentEncoded: Escape = (text) =>
  encodeURIComponent(text).replace(
    /[!'()*]/g,
    (each) => `%${each.charCodeAt(0).toString(16).toUpperCase()}`,
  );

/** Makes an escape for `allowReserved`. It keeps the characters that `kept` matches, and escapes such as `%2F`. */
const encodingExcept =
  (kept: RegExp): Escape =>
  (text) =>
    text.replace(/%[\da-f]{2}|./gisu, (each) =>
      each.length === 3 || kept.test(each) ? each : percentEncoded(each),
    );

/** Escapes a value in a query under `allowReserved`. `&`, `#` and `+` would end or change it, so they are encoded. */
export const reservedEncoded = /* @__PURE__ */ encodingExcept(/[!$'()*,/:;=?@[\]]/);

/** Escapes a value in a path under `allowReserved`. OpenAPI forbids a bare `/`, `?` or `#` there. */
export const reservedEncodedInPath = /* @__PURE__ */ encodingExcept(/[!$&'()*+,:;=@]/);

export const noEscape: Escape = (text) => text;

/** Splits a value into escaped texts: a scalar, each element, or each key with its value. */
function escapedItemsOf({ json, path }: Parameter, escape: Escape): string[][] {
  function textAt(item: unknown, ...keys: Path): string {
    if (!isFormScalar(item) || isFile(item))
      throw notSendableError(
        "this style has no way to write it. Give the parameter the style 'json'",
        [...path, ...keys],
      );
    return escape(scalarText(item, [...path, ...keys]));
  }
  if (isFormScalar(json)) return [[textAt(json)]];
  if (isArray(json)) return json.map((item, index) => [textAt(item, index)]);
  const entries = Object.entries(json as object).filter(([, item]) => item != null);
  return entries.map(([key, item]) => [textAt(key, key), textAt(item, key)]);
}

const jsonText = ({ json, path }: Parameter) => scalarText(stringifyExactly(json), path);

/** Serializes a parameter for a path or a header, as RFC 6570 expands it. */
export function expandParameter(parameter: Parameter, escape: Escape): string {
  const { style = 'simple', explode } = parameter.style;
  if (style === 'json') return escape(jsonText(parameter));
  const parts = escapedItemsOf(parameter, escape);
  const items = explode ? parts.map((part) => part.join('=')) : [parts.flat().join()];
  if (style === 'label') return `.${items.join('.')}`;
  if (style !== 'matrix') return items.join();
  const name = escape(parameter.name);
  const isNamed = explode && parts[0]?.length === 2;
  return items.map((item) => `;${isNamed ? item : item ? `${name}=${item}` : name}`).join('');
}

const DELIMITERS: Record<string, string> = {
  spaceDelimited: ' ',
  pipeDelimited: '|',
  tabDelimited: '\t',
};

/** Serializes a parameter for a query, a cookie or a form, as escaped names and values. */
export function pairsOf(
  parameter: Parameter,
  escapeName: Escape,
  escape = escapeName,
): FormEntry[] {
  const { name, json, path } = parameter;
  const { style = 'form', explode = style === 'form' || style === 'cookie' } = parameter.style;
  if (style === 'json') return [[escapeName(name), escape(jsonText(parameter))]];
  if (json === null) return [];
  if (explode || style === 'deepObject' || isFormScalar(json)) {
    return explodedEntries(parameter, style === 'deepObject').map(([key, value]) => [
      escapeName(key),
      typeof value === 'string' ? escape(value) : value,
    ]);
  }
  const delimiter = DELIMITERS[style];
  const items = escapedItemsOf(parameter, noEscape).flat();
  // A comma in an element is escaped and the one between is not. The other delimiters look the same either way.
  const separator = delimiter ? escape(delimiter) : ',';
  if (items.some((item) => escape(item).includes(separator)))
    throw notSendableError('an element holds the character that separates the elements', path);
  return items.length > 0 ? [[escapeName(name), items.map(escape).join(separator)]] : [];
}

/** Splits a parameter into one entry for each element or key. `isDeep` names them as `a[b]`. */
function explodedEntries({ name, json, path }: Parameter, isDeep: boolean): FormEntry[] {
  if (isFormScalar(json) || (isArray(json) && !isDeep)) return entriesAt(name, json, path);
  if (isDeep) return entriesAt(name, withIndexes(json), path);
  return Object.entries(json as object).flatMap(([key, item]) =>
    entriesAt(key, item, [...path, key]),
  );
}

/** Turns arrays into objects by index, for `deepObject`. With `a[0]=x`, a list of one is still a list. */
const withIndexes = (json: unknown): unknown =>
  isFormScalar(json)
    ? json
    : Object.fromEntries(
        Object.entries(json as object).map(([key, item]) => [key, withIndexes(item)]),
      );
