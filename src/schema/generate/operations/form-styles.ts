import { isJSONType, mediaTypesIn } from '../../../client/media-types.js';
import type { Style } from '../../../client/styles.js';
import { propertiesOf, type Schema } from '../../json-schema/schema-index.js';
import type { Context } from '../context.js';
import { Types } from '../json-types.js';
import type { Media } from './media.js';
import { styleOf } from './parameters.js';

/** Returns the style of each field of a form that needs one. What cannot be honoured is added to `unchecked`. */
export function formStylesOf(
  context: Context,
  media: Media,
  unchecked: Set<string>,
): Record<string, Style> {
  const all = context.index.variants(media.schema ? [media.schema] : []);
  const names = new Set(all.flatMap((each) => Object.keys(propertiesOf(each))));
  const entries = [...names].flatMap((name) => {
    const encoding = media.encodings.find(([key]) => key === name)?.[1] ?? {};
    if (['style', 'explode', 'allowReserved'].some((keyword) => keyword in encoding))
      return [[name, styleOf(encoding, 'form') ?? { explode: true }] as const];
    const isMultipart = media.format === 'multipart';
    const style = jsonStyleOf(context, context.index.ofProperty(all, name), encoding, isMultipart);
    const contentType = isMultipart && partTypeOf(encoding, !!style, unchecked);
    if (contentType) return [[name, { ...style, contentType }] as const];
    return style ? [[name, style] as const] : [];
  });
  return Object.fromEntries(entries);
}

/** Returns the style `'json'` for a field that holds objects, as OpenAPI says, or that is declared as JSON. */
function jsonStyleOf(
  context: Context,
  own: Schema[],
  { contentType }: Schema,
  isMultipart: boolean,
): Style | undefined {
  const { index, types } = context;
  const items = index.schemas(index.conjuncts(own).map((each) => each.items));
  const isObject = (schemas: Schema[]) =>
    types.of(schemas) !== Types.any && !!(types.of(schemas) & Types.object);
  const isJSON = /json/.test(String(contentType)) || isObject(own) || isObject(items);
  if (!isJSON || holdsFile(context, own[0])) return undefined;
  return {
    style: 'json',
    ...(isMultipart && isObject(items) && !contentType && { explode: true }),
  };
}

/** Returns the media type that is declared for a part, unless the client would say the same. */
function partTypeOf({ contentType }: Schema, isJSON: boolean, unchecked: Set<string>) {
  if (typeof contentType !== 'string') return undefined;
  if (!isJSON) return contentType;
  const listed = mediaTypesIn(contentType);
  const fitting = listed.find(isJSONType) ?? listed.find((each) => !/xml|yaml/.test(each));
  // An object can be written only as JSON, which must not be labelled as something else.
  if (!fitting) unchecked.add('contentType');
  return fitting === 'application/json' ? undefined : fitting;
}

/** True for a file, a list of files, or an object that has such a property. */
export function holdsFile(context: Context, schema: Schema | undefined, levels = 2): boolean {
  const all = context.index.variants(schema ? [schema] : []);
  const parts = context.index.schemas(
    ...all.map((each) => [each.items, ...Object.values(propertiesOf(each))]),
  );
  return (
    all.some((each) => context.fileType([each])) ||
    (levels > 0 && parts.some((part) => holdsFile(context, part, levels - 1)))
  );
}
