import type { Mode } from '../../engine/converter.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { planOf } from '../../metadata/make-plan.js';
import { extra } from '../../support/extra.js';
import type { KeyPath } from '../../support/key-paths.js';
import type { Class } from '../../support/objects.js';

// Where an object lies may change its class's keys. Its mode then says how, by one of these options,
// so that each issue's path is the one in the document.

declare module '../../engine/converter.js' {
  interface ModeOptions {
    /** It is flattened, with this before each of its keys. */
    keyPrefix?: string;
    /** A tagged union has these keys of its object. */
    takenKeys?: string[];
  }
}

/** The class of a flattened field, whose names have their prefix. */
export const flattenedClass = extra<BoundField, BoundClass>();

/** The mode for a class under a tag, which its `rest` must not take. */
export function withTagTaken(mode: Mode, target: Class, tag: string | undefined): Mode {
  if (tag === undefined || mode.options.takenKeys) return mode;
  return planOf(target).fields.some(({ rest }) => rest) ? mode.with({ takenKeys: [tag] }) : mode;
}

/** Gives the fields their prefix. Neither option reaches the objects that they hold. */
export function applyPrefix({ fields, mode }: BoundClass): void {
  const { keyPrefix = '', takenKeys } = mode.options;
  if (!keyPrefix && !takenKeys) return;
  const inner = mode.with({ keyPrefix: undefined, takenKeys: undefined });
  for (const field of fields) {
    field.scope.mode = inner;
    rename(
      field,
      field.jsonNames.map(([first, ...rest]) => [keyPrefix + first, ...rest]),
    );
  }
}

export function rename(field: BoundField, names: KeyPath[]): void {
  field.jsonNames = names;
  if (!field.mode.options.byKey) field.names = names;
}
