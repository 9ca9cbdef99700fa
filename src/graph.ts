/**
 * Trees from a list of labelled nodes.
 * @module embody/graph
 */
export { countTrees } from './graph/count.js';
export { expandTrees, type Tree } from './graph/expand.js';
export type { GraphNode, RootOptions } from './graph/link.js';
