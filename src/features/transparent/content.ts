import type { Mode, Scope } from '../../engine/converter.js';
import { BoundField } from '../../metadata/bound-field.js';
import type { Field, Plan } from '../../metadata/plan.js';
import type { Declaration } from '../../metadata/store.js';

/** True if the field is mapped, and not transient. */
export const isInJSON = ({ mapped, transient }: Declaration): boolean => !!mapped && !transient;

/** Returns the one field of a transparent class, or undefined for any other class. */
export const contentFieldOf = ({ options, fields }: Plan): Field | undefined =>
  options.transparent ? fields.find(isInJSON) : undefined;

/**
 * Returns the mode for a transparent class in this scope. It carries the scope's `coerce`, since
 * standard coercions reach into such a class as they do into a list.
 */
export function getTransparentMode({ mode, coerce }: Scope): Mode {
  if (!coerce === !mode.options.coerce) return mode;
  return mode.during({ placeCoerces: coerce ? 'yes' : 'no' });
}

/**
 * Gives the field the `coerce` of the place where its class is used, unless it or its class sets
 * one.
 */
export function inheritCoerceOption({ mode, scope, declared, plan }: BoundField): void {
  const { placeCoerces } = mode.options;
  if (!placeCoerces) return;
  scope.coerce = declared.coerce ?? plan.options.coerce ?? placeCoerces === 'yes';
  scope.mode = mode.during({ placeCoerces: undefined });
}
