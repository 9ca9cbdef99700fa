import { type Dict, hasOwnProperty, isArray, isObject, put } from '../../support/objects.js';
import { Spelled } from '../../support/spelled.js';
import { makeLongMark, SHORT_MARK } from './marks.js';

/** Serializes like `JSON.stringify`, but writes bigints and `Spelled` numbers as bare digits. */
export function stringifyExactly(json: unknown, space?: number | string): string {
  return (
    stringifyWithMark(SHORT_MARK, json, space) ?? stringifyWithMark(makeLongMark(), json, space)!
  );
}

/**
 * Serializes exact numbers as marked strings, and then strips their quotes and marks. Returns
 * undefined if a string in the data has the short mark too.
 */
function stringifyWithMark(
  mark: string,
  json: unknown,
  space?: number | string,
): string | undefined {
  let count = 0;

  /**
   * Returns the value with its exact numbers as marked strings. The value may be the program's own,
   * so it is not changed: arrays are copied, and so are objects that have a changed value.
   */
  function markValue(value: unknown): unknown {
    if (typeof value === 'bigint' || value instanceof Spelled) {
      count++;
      return mark + (value instanceof Spelled ? value.text : value);
    }
    if (!isObject(value) || typeof value.toJSON === 'function') return value;
    return isArray(value) ? value.map(markValue) : markObject(value);
  }

  function markObject(object: Dict): Dict {
    let copy = object;
    for (const key in object) {
      const item = object[key];
      if (typeof item !== 'bigint' && !isObject(item)) continue;
      const other = hasOwnProperty.call(object, key) ? markValue(item) : item;
      if (other === item) continue;
      if (copy === object) copy = { ...object };
      put(copy, key, other);
    }
    return copy;
  }

  const text = JSON.stringify(markValue(json), null, space);
  const result = text.replace(new RegExp(`"${mark}([^"]*)"`, 'g'), '$1');
  const isSound = mark !== SHORT_MARK || text.length - result.length === count * (mark.length + 2);
  return isSound ? result : undefined;
}
