import { type Converter, type Mode, narrow } from '../../engine/converter.js';
import { isPlain } from '../../support/objects.js';

const isIndex = (key: string) => /^(0|[1-9]\d*)$/.test(key);

/** Query parsers give `{ 0: …, 1: … }` for a long list, and PHP for one with gaps. */
export function indexedList(value: unknown, element: Converter | undefined, mode: Mode) {
  if (!isPlain(value)) return undefined;
  const keys = Object.keys(value);
  if (keys.length === 0 || !keys.every(isIndex)) return undefined;
  // For a record, or a class with such a key, the object may well be one element.
  const shape = element && narrow(element, value, mode);
  const isElement =
    shape?.kind === 'record' || shape?.members?.some(({ name }) => keys.includes(name as string));
  return isElement ? undefined : keys.sort((a, b) => +a - +b).map((key) => value[key]);
}
