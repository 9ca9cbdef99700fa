import type { Mode, Scope } from '../../engine/converter.js';
import { BoundField } from '../../metadata/bound-field.js';
import type { Field, Plan } from '../../metadata/plan.js';
import type { Declaration } from '../../metadata/store.js';

declare module '../../engine/converter.js' {
  interface ModeOptions {
    /** For a transparent class: whether its place has standard coercions, where the call says otherwise. */
    placeCoerces?: 'yes' | 'no';
  }
}

export const isInJSON = ({ mapped, transient }: Declaration): boolean => !!mapped && !transient;

/** The one field of a transparent class. */
export const contentFieldOf = ({ options, fields }: Plan): Field | undefined =>
  options.transparent ? fields.find(isInJSON) : undefined;

/** The mode for a class in this scope. Standard coercions reach into it, as they do into a list. */
export function modeWithin({ mode, coerce }: Scope): Mode {
  if (!coerce === !mode.options.coerce) return mode;
  return mode.during({ placeCoerces: coerce ? 'yes' : 'no' });
}

/** Gives the field the standard coercions of the class's place, unless it or its class has its own say. */
export function followOwner({ mode, scope, declared, plan }: BoundField): void {
  const { placeCoerces } = mode.options;
  if (!placeCoerces) return;
  scope.coerce = declared.coerce ?? plan.options.coerce ?? placeCoerces === 'yes';
  scope.mode = mode.during({ placeCoerces: undefined });
}
