/**
 * The decorators and the types, with functions in place of `Mapper`, for small bundles.
 * @module embody/mini
 */
import './mapper/install-base.js';

export * from './mapper/common.js';
export * from './mapper/functions.js';
