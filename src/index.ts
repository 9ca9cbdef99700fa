import './mapper/install-rules.js';

export * from './core.js';
export { IntersectionType, OmitType, PartialType, PickType } from './mapper/derived-classes.js';
