import type { Scope } from '../engine/converter.js';
import type { ClassProgram } from '../engine/program.js';
import { type AnyCase, inCase, type KeyPath } from '../support/key-paths.js';
import type { BoundField } from './bound-field.js';
import type { Plan } from './plan.js';

/** A class under one mode: its checked plan, with each field bound. */
export interface BoundClass extends ClassProgram {
  readonly plan: Plan;
  readonly fields: readonly BoundField[];
  withheld: readonly KeyPath[];
  /** Set where its keys are read in any letter case. */
  anyCase?: AnyCase;
}

/** The field that has this property name. */
export function fieldNamed({ plan, fields }: BoundClass, key: string): BoundField | undefined {
  const declared = plan.byKey.get(key);
  return declared && fields[declared.index];
}

/** The names that a class reads from its object, and those of the tags that lie in it. */
export const inputNamesOf = (
  { fields, anyCase }: BoundClass,
  tags: Scope['tags'] = [],
): KeyPath[] => [
  ...fields.flatMap(({ reads, names }) => (reads ? names : [])),
  ...tags.map((tag) => inCase(tag, anyCase)),
];
