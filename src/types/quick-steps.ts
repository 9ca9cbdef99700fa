import type { Traits } from '../engine/converter.js';
import type { Direction, Step } from '../engine/step.js';

/** Gives a step that takes a type's usual values quickly, and hands the rest to its `general` step. */
export type QuickSteps = (type: Traits, direction: Direction, general: Step) => Step;

export let quickly: QuickSteps = (_type, _direction, general) => general;

/** They are handed in, so that a small bundle can do without them. */
export function useQuickSteps(given: QuickSteps): void {
  quickly = given;
}
