/**
 * The decorators, the types and `Mapper`, with support for class-validator and class-transformer.
 * @module embody
 */
import './mapper/install-rules.js';

export * from './core.js';
export { IntersectionType, OmitType, PartialType, PickType } from './mapper/derived-classes.js';
export type { PartialOptions } from './features/derived/part.js';
