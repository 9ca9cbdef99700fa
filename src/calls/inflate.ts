import type { Step } from '../engine/step.js';
import { DefinitionError } from '../support/errors.js';
import type { Class } from '../support/objects.js';
import type { IfStrict, PartialInputs } from '../types/strictness.js';
import { perform } from './perform.js';
import { type Root, rootInflater, rootOf } from './root.js';
import type { Settings } from './settings.js';

/** The step that inflates a root, for a call that does not wait. */
export function immediateInflater(root: Root): Step {
  const step = root.inflate ?? rootInflater(root);
  if (root.mustAwait) throw new DefinitionError(root.mustAwait);
  return step;
}

/** Inflates a value at the root of a call. */
export const inflate = <T>(root: Root, value: unknown, settings: Settings): T =>
  perform(immediateInflater(root), value, settings);

/** The properties that `create` takes. */
export type Props<T> = IfStrict<PartialInputs<T>, { [K in keyof T]?: unknown }>;

/** As `inflate`, by property names. */
export function inflateByKey<T>(target: Class, props: object, settings: Settings): T {
  return inflate(
    rootOf(target, settings.mode.during({ byKey: true, trusted: true })),
    props,
    settings,
  );
}
