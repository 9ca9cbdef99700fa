// The members of `t`: those that need no feature, and those that bring one.
export { ref, type RefOptions } from '../features/references/ref.js';
export { keyed, tagged, type TaggedOptions } from '../features/tags/tagged.js';
export * from '../types/t.js';
