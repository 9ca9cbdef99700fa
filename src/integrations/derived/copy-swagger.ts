import type { Part } from '../../features/derived/part.js';
import type { Class, Dict } from '../../support/objects.js';
import { HIDDEN, PROPERTY, PROPERTY_LIST } from '../openapi/metadata-names.js';

/** Copies what `@nestjs/swagger`'s decorators say of each property. `keys` are those that may be hidden. */
export function copySwagger(target: Class, { source, keeps, partial }: Part, keys: string[]): void {
  const [from, to] = [source.prototype as object, target.prototype as object];
  for (const key of keys) {
    if (Reflect.getMetadata(HIDDEN, from, key)) Reflect.defineMetadata(HIDDEN, true, to, key);
  }
  const kept = listOf(from).filter((entry) => keeps(entry.slice(1)));
  if (kept.length === 0) return;
  Reflect.defineMetadata(PROPERTY_LIST, [...new Set([...listOf(to), ...kept])], to);
  for (const key of kept.map((entry) => entry.slice(1))) {
    const options = { ...(Reflect.getMetadata(PROPERTY, from, key) as Dict) };
    if (partial) {
      options.required = false;
      delete options.default;
    }
    Reflect.defineMetadata(PROPERTY, options, to, key);
  }
}

const listOf = (prototype: object) =>
  (Reflect.getMetadata(PROPERTY_LIST, prototype) ?? []) as string[];
