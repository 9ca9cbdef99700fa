import { cached } from '../../support/cache.js';
import { isArray, isPlain, mapValues } from '../../support/objects.js';
import { fingerprint } from '../json-schema/exact-keywords.js';
import { NARROWING, splitAtSpaces } from '../json-schema/keywords.js';
import type { Schema, SchemaIndex } from '../json-schema/schema-index.js';

/** All that makes a difference to the code. */
const MEANINGFUL = new Set([
  ...NARROWING,
  ...splitAtSpaces('type nullable x-nullable $ref allOf readOnly writeOnly title contentMediaType'),
]);

/** Numbers that are equal for schemas that say the same, whatever their descriptions and examples. */
export class Meanings {
  private readonly numbers = new Map<unknown, number>();
  private readonly ofSchemas = new Map<Schema, number>();

  constructor(private readonly index: SchemaIndex) {}

  /** A number that only this very object has, or this text. */
  numberOf(thing: unknown): number {
    return cached(this.numbers, thing, () => this.numbers.size);
  }

  of(schema: Schema): number {
    return cached(this.ofSchemas, schema, () => this.ofKeywords(schema, MEANINGFUL));
  }

  /** The same for only some of its keywords. */
  ofKeywords(schema: Schema, wanted: Set<string>): number {
    const entries = Object.entries(schema).filter(([keyword]) => wanted.has(keyword));
    const parts = entries.map(([keyword, value]) => [
      keyword,
      keyword === '$ref' ? this.numberOf(this.index.target(schema) ?? value) : this.summary(value),
    ]);
    return this.numberOf(fingerprint(Object.fromEntries(parts)));
  }

  private summary(value: unknown): unknown {
    if (isArray(value)) return value.map((item) => this.summary(item));
    if (!isPlain(value)) return value;
    if (this.index.locations.has(value)) return [this.of(value)];
    return mapValues(value, (item) => this.summary(item));
  }
}
