import type { ClassProgram } from '../engine/program.js';
import type { BoundField } from './bound-field.js';
import type { Plan } from './plan.js';

/** A class under one mode: its checked plan, with each field bound. */
export interface BoundClass extends ClassProgram {
  readonly plan: Plan;
  readonly fields: readonly BoundField[];
}
