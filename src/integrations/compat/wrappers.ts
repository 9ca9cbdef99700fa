import { defaults } from '../../calls/settings.js';
import type { Mode } from '../../engine/converter.js';
import { bindClass } from '../../metadata/bind.js';
import { isHidden, prune } from '../../metadata/prune.js';
import {
  type Class,
  type Dict,
  hasFields,
  isArray,
  isObject,
  isPlain,
  mapValues,
} from '../../support/objects.js';
import { resolve } from '../../types/resolve.js';
import { isModel } from './models.js';

// A handler under `@SerializeOptions({ type: User })` may return `{ data: [user], total }`.

const otherKeysOf = (value: Dict, model: Class): string[] =>
  Object.keys(value).filter((key) => !bindClass(model, defaults.mode).plan.byKey.has(key));

const hasFieldOf = (value: Dict, model: Class): boolean =>
  otherKeysOf(value, model).length < Object.keys(value).length;

/** Is it something around the model's instances or rows, such as a page, and no row itself? */
export function isWrapper(value: Dict, model: Class): boolean {
  if (value instanceof model) return false;
  const held = otherKeysOf(value, model).map((key) => value[key]);
  if (!hasFieldOf(value, model)) return held.some((item) => isArray(item) || hasFields(item));
  const lacksField = bindClass(model, defaults.mode).fields.some(
    (field) => field.writes && field.required && value[field.key] === undefined,
  );
  const holdsInstance = held.flat().some((item) => item instanceof model);
  return lacksField && holdsInstance && !isModel(value.constructor);
}

interface Writers {
  /** Writes an object as the model. */
  row: (row: Dict) => unknown;
  /** Writes the wrapper, once its rows are JSON. */
  rest: (wrapper: unknown) => unknown;
}

/** Writes a wrapper whole. Each object in it that has a field of the model's is written as the model. */
export function writeWrapper(wrapper: Dict, model: Class, mode: Mode, writers: Writers): unknown {
  const ancestors = new Set<object>();

  function withRowsWritten(value: unknown): unknown {
    const isHolder = isArray(value) || hasFields(value);
    if (!isHolder || !isObject(value) || ancestors.has(value)) return value;
    if (value !== wrapper && !isArray(value) && hasFieldOf(value, model)) return writers.row(value);
    // Another model's fields have types of their own, which JSON would not fit.
    if (isModel(value.constructor)) return value;
    ancestors.add(value);
    const copy = isArray(value) ? value.map(withRowsWritten) : mapValues(value, withRowsWritten);
    ancestors.delete(value);
    return Object.setPrototypeOf(copy, Object.getPrototypeOf(value) as object | null);
  }

  return withoutHiddenKeys(writers.rest(withRowsWritten(wrapper)), model, mode);
}

/** A row may also lie in a Map or in another model, so no object keeps a property that the model hides. */
function withoutHiddenKeys(json: unknown, model: Class, mode: Mode): unknown {
  if (isArray(json)) return json.map((item) => withoutHiddenKeys(item, model, mode));
  if (!isPlain(json)) return json;
  const place = { type: resolve(model), scope: { mode: mode.during({ byKey: true }) } };
  const row = prune(json, place, isHidden) as Dict;
  return mapValues(row, (item) => withoutHiddenKeys(item, model, mode));
}
