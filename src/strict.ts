/**
 * Types only. Importing it anywhere turns on stricter checks of decorators for the whole program.
 * @module embody/strict
 */
import type {} from './types/strictness.js';

declare module './types/strictness.js' {
  interface Strictness {
    strict: true;
  }
}
