import { optionProblems } from '../catalog/check-options.js';
import { mustBeBoolean, mustBeOneOf, type OptionTable } from '../catalog/option.js';
import {
  entriesAt,
  type FormEntry,
  isScalar,
  notSendable,
  scalarText,
} from '../features/forms/to-form.js';
import { stringifyExactly } from '../features/text/write-exactly.js';
import type { Path } from '../support/errors.js';
import { isArray } from '../support/objects.js';
import { isFile } from '../types/binary.js';

/** How a parameter is written, in OpenAPI's words. */
export interface Style {
  /** The default is `'form'` in a query and for a cookie, and `'simple'` in a path and for a header. */
  style?: 'simple' | 'label' | 'matrix' | 'form' | 'spaceDelimited' | 'pipeDelimited' | 'tabDelimited' | 'deepObject' | 'json'; // prettier-ignore
  /** Each element or key is a parameter of its own. The default is true only for `'form'`. */
  explode?: boolean;
  /** In a query, characters such as `/`, `:` and `,` stay as they are. */
  allowReserved?: boolean;
}

const STYLE_OPTIONS: OptionTable<Style> = {
  style: { check: mustBeOneOf('simple', 'label', 'matrix', 'form', 'spaceDelimited', 'pipeDelimited', 'tabDelimited', 'deepObject', 'json') }, // prettier-ignore
  explode: { check: mustBeBoolean },
  allowReserved: { check: mustBeBoolean },
};

export const styleProblems = (
  styles: Record<string, Record<string, Style> | undefined> = {},
): string[] => [
  ...optionProblems(styles, { path: {}, query: {}, headers: {}, cookies: {}, body: {} }),
  ...Object.values(styles)
    .flatMap((byName) => Object.values(byName ?? {}))
    .flatMap((style) => optionProblems(style, STYLE_OPTIONS)),
];

/** One parameter on its way into a request. */
export interface Parameter {
  name: string;
  json: unknown;
  style: Style;
  /** Where the call had it, for an issue. */
  path: Path;
}

/** Makes text safe in its place. */
export type Escape = (text: string) => string;

/** Some servers give a meaning to the few characters that `encodeURIComponent` lets through. */
export const percentEncoded: Escape = (text) =>
  encodeURIComponent(text).replace(
    /[!'()*]/g,
    (each) => `%${each.charCodeAt(0).toString(16).toUpperCase()}`,
  );

/** What would end the value or change it, as `&`, `#` and `+` would, is still escaped. */
export const withReserved: Escape = (text) =>
  percentEncoded(text).replace(/%(?:2[149ACF78]|3[ABDF]|40|5[BD])/g, decodeURIComponent);

export const asItIs: Escape = (text) => text;

/** A value's parts as text: a scalar, each element, or each key with its value. */
function partsOf({ json, path }: Parameter, escape: Escape): string[][] {
  function textAt(item: unknown, ...keys: Path): string {
    if (!isScalar(item) || isFile(item))
      throw notSendable("this style has no way to write it. Give the parameter the style 'json'", [
        ...path,
        ...keys,
      ]);
    return escape(scalarText(item, [...path, ...keys]));
  }
  if (isScalar(json)) return [[textAt(json)]];
  if (isArray(json)) return json.map((item, index) => [textAt(item, index)]);
  const entries = Object.entries(json as object).filter(([, item]) => item != null);
  return entries.map(([key, item]) => [textAt(key, key), textAt(item, key)]);
}

const jsonText = ({ json, path }: Parameter) => scalarText(stringifyExactly(json), path);

/** A parameter in a path or a header, as RFC 6570 expands it. */
export function expanded(parameter: Parameter, escape: Escape): string {
  const { style = 'simple', explode } = parameter.style;
  if (style === 'json') return escape(jsonText(parameter));
  const parts = partsOf(parameter, escape);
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

/** A parameter in a query, a cookie or a form, as names and values that are both escaped. */
export function pairsOf(
  parameter: Parameter,
  escapeName: Escape,
  escape = escapeName,
): FormEntry[] {
  const { name, json, path } = parameter;
  const { style = 'form', explode = style === 'form' } = parameter.style;
  if (style === 'json') return [[escapeName(name), escape(jsonText(parameter))]];
  if (json === null) return [];
  if (explode || style === 'deepObject' || isScalar(json)) {
    return explodedEntries(parameter, style === 'deepObject').map(([key, value]) => [
      escapeName(key),
      typeof value === 'string' ? escape(value) : value,
    ]);
  }
  const delimiter = DELIMITERS[style];
  const items = partsOf(parameter, asItIs).flat();
  // A comma in an element is escaped and the one between is not. The other delimiters look the same either way.
  const separator = delimiter ? escape(delimiter) : ',';
  if (items.some((item) => escape(item).includes(separator)))
    throw notSendable('an element holds the character that separates the elements', path);
  return items.length > 0 ? [[escapeName(name), items.map(escape).join(separator)]] : [];
}

function explodedEntries({ name, json, path }: Parameter, isDeep: boolean): FormEntry[] {
  if (isScalar(json) || (isArray(json) && !isDeep)) return entriesAt(name, json, path);
  if (isDeep) return entriesAt(name, withIndexes(json), path);
  return Object.entries(json as object).flatMap(([key, item]) =>
    entriesAt(key, item, [...path, key]),
  );
}

/** Under `deepObject` each element has its index, as in `a[0]=x`, so that a list of one is still a list. */
const withIndexes = (json: unknown): unknown =>
  isScalar(json)
    ? json
    : Object.fromEntries(
        Object.entries(json as object).map(([key, item]) => [key, withIndexes(item)]),
      );
