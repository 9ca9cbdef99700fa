import { type Dict, hasOwnProperty, isArray, isObject, put } from '../../support/objects.js';
import { Spelled } from '../../support/spelled.js';
import { longMark, SHORT_MARK } from './marks.js';

/** As `JSON.stringify`, with bigints and spelled numbers as bare digits. */
export function stringifyExactly(json: unknown, space?: number | string): string {
  return writeWith(SHORT_MARK, json, space) ?? writeWith(longMark(), json, space)!;
}

/** Gives undefined if the data itself has the mark. */
function writeWith(mark: string, json: unknown, space?: number | string): string | undefined {
  let count = 0;

  /** Containers are copied only if they hold such a number, since they may be the program's own. */
  function marked(value: unknown): unknown {
    if (typeof value === 'bigint' || value instanceof Spelled) {
      count++;
      return mark + (value instanceof Spelled ? value.text : value);
    }
    if (!isObject(value) || typeof value.toJSON === 'function') return value;
    return isArray(value) ? value.map(marked) : markedObject(value);
  }

  function markedObject(object: Dict): Dict {
    let copy = object;
    for (const key in object) {
      const item = object[key];
      if (typeof item !== 'bigint' && !isObject(item)) continue;
      const other = hasOwnProperty.call(object, key) ? marked(item) : item;
      if (other === item) continue;
      if (copy === object) copy = { ...object };
      put(copy, key, other);
    }
    return copy;
  }

  const text = JSON.stringify(marked(json), null, space);
  const result = text.replace(new RegExp(`"${mark}([^"]*)"`, 'g'), '$1');
  const isSound = mark !== SHORT_MARK || text.length - result.length === count * (mark.length + 2);
  return isSound ? result : undefined;
}
