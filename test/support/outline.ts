/** A value as text that shows classes, key order and every type. It reads lazy fields. */
export const outline = (value: any): string => outlineBy((entries) => entries, value);

/** The same, whatever the order of the keys. */
export const sortedOutline = (value: any): string => outlineBy((entries) => entries.sort(), value);

function outlineBy(arrange: (entries: string[]) => string[], value: any): string {
  const outline = (inner) => outlineBy(arrange, inner);
  if (typeof value !== 'object' || value === null)
    return `${typeof value} ${JSON.stringify(String(value))}`;
  const name = Object.getPrototypeOf(value)?.constructor.name;
  const tag = Object.prototype.toString.call(value);
  if (tag === '[object Date]') return `Date ${value.getTime()}`;
  if (tag === '[object URL]') return `URL ${value.href}`;
  const entries =
    value instanceof Map || value instanceof Set ? [...value.entries()] : Object.entries(value);
  return `${name} {${arrange(entries.map(([key, item]) => `${outline(key)}: ${outline(item)}`))}}`;
}
