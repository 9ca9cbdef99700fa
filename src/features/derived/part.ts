import type { Class } from '../../support/objects.js';

/** What a derived class takes from one source class. */
export interface Part {
  readonly source: Class;
  /** True if the derived class keeps the field with this property name. */
  keeps(key: string): boolean;
  /** Every field becomes optional, and has no value unless it is given one. */
  readonly partial?: PartialOptions;
}

/** The options of `PartialType`. */
export interface PartialOptions {
  /**
   * For a field with none of embody's decorators, as in NestJS: null passes over its class-validator
   * rules, unless this is `false`. Any other field takes null only if it did before.
   */
  skipNullProperties?: boolean;
}
