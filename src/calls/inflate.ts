import { DefinitionError } from '../support/errors.js';
import type { Class } from '../support/objects.js';
import { perform } from './perform.js';
import { type Root, rootInflater, rootOf } from './root.js';
import type { Settings } from './settings.js';

/** Inflates a value at the root of a call. */
export function inflate<T>(root: Root, value: unknown, settings: Settings): T {
  const step = root.inflate ?? rootInflater(root);
  if (root.mustAwait) throw new DefinitionError(root.mustAwait);
  return perform(step, value, settings);
}

/** The properties that `create` takes. */
export type Props<T> = { [K in keyof T]?: unknown };

/** As `inflate`, by property names. */
export function inflateByKey<T>(target: Class, props: object, settings: Settings): T {
  return inflate(rootOf(target, settings.mode.during({ byKey: true })), props, settings);
}
