import type { ClassTransformOptions } from 'class-transformer';
import { defaults } from '../../calls/settings.js';
import type { Mode } from '../../engine/converter.js';
import { isHidden } from '../../features/layout/positions.js';
import { prune } from '../../features/layout/prune.js';
import { bindClass } from '../../metadata/bind.js';
import {
  type Class,
  type Dict,
  hasFields,
  isArray,
  isPlain,
  mapValues,
} from '../../support/objects.js';
import { resolve } from '../../types/resolve.js';
import { fieldSettings } from './model-settings.js';
import { INWARD, isModel, keepingModels, modelToPlain, OUTWARD } from './models.js';
import { transform } from './transformer.js';

/** A plain row has the names of properties, and is no JSON to inflate. */
const KEEPING_ROWS = keepingModels(INWARD);

/** Writes one object of a reply as NestJS's serializer does. `fillOptions` are for a `type`'s instance. */
export function replyToPlain(
  value: unknown,
  options: ClassTransformOptions & { type?: unknown },
  fillOptions: ClassTransformOptions | undefined,
): unknown {
  const { type } = options;
  if (isModel(type) && hasFields(value)) {
    return isWrapper(value, type)
      ? wrapperToPlain(value, type, options)
      : modelToPlain(type, value, options);
  }
  const needsFilling = typeof type === 'function' && !(value instanceof type);
  return transform(
    OUTWARD,
    needsFilling ? transform(KEEPING_ROWS, value, fillOptions, type) : value,
    options,
  );
}

/** Is it something around the model's instances or rows, such as a page, and no row itself? */
export function isWrapper(value: Dict, model: Class): boolean {
  if (value instanceof model || isModel(value.constructor)) return false;
  const { fields, plan } = bindClass(model, defaults.mode);
  const others = Object.keys(value).filter((key) => !plan.byKey.has(key));
  if (others.length === Object.keys(value).length) return others.length > 0;
  const lacksField = fields.some(
    (field) => field.writes && field.required && value[field.key] === undefined,
  );
  return (
    lacksField && others.some((key) => [value[key]].flat().some((item) => item instanceof model))
  );
}

const wrapperToPlain = (wrapper: Dict, model: Class, options: ClassTransformOptions) =>
  withoutHiddenKeys(transform(OUTWARD, wrapper, options), model, fieldSettings(options).mode);

/** Any object within a wrapper may be a row of the model, so none keeps a property that the model hides. */
export function withoutHiddenKeys(json: unknown, model: Class, mode: Mode): unknown {
  if (isArray(json)) return json.map((item) => withoutHiddenKeys(item, model, mode));
  if (!isPlain(json)) return json;
  const position = { type: resolve(model), mode: mode.during({ byKey: true }) };
  const row = prune(json, position, ({ route }) => route && isHidden(route)) as Dict;
  return mapValues(row, (item) => withoutHiddenKeys(item, model, mode));
}
