// Types only. Importing this anywhere turns the checks on for the whole program.
import type {} from './types/strictness.js';

declare module './types/strictness.js' {
  interface Strictness {
    strict: true;
  }
}
