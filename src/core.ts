/**
 * As `embody`, with no derived classes, and no support for class-validator or class-transformer.
 * @module embody/core
 */
import './mapper/install-all.js';

export * from './mapper/common.js';
export { Mapper } from './mapper/mapper.js';
