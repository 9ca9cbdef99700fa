import { locate } from '../../engine/program.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { lineage } from '../../metadata/store.js';
import { refuse } from '../../support/errors.js';
import { getAt } from '../../support/key-paths.js';
import { type Dict, get } from '../../support/objects.js';
import { probeOf } from './probe.js';

// A value that was sent must reach the instance. Where the class is written so that it cannot, that
// shows only once there is an instance, and is a mistake in the class.

/** An instance that has just been made, with what it was made from. */
interface Made {
  self: Dict;
  draft: Dict;
  input: Dict;
  taken: ReadonlySet<PropertyKey>;
}

/** Refuses a class whose instance has no way to give an argument back. A hidden one need not have any. */
export function refuseUnkeptArguments({ name, fields, target }: BoundClass, { self, draft }: Made) {
  const takesNone = () => lineage(target).every(({ length }) => length === 0);
  for (const { key, isArgument, declared, access } of fields) {
    if (!isArgument || declared.output === false || get(draft, key) === undefined) continue;
    if (key in self && (access.given(self) !== undefined || !takesNone())) continue;
    refuse(name, [
      `${key}: it is in args, but the constructor leaves no property of that name. Write get ${key}() { … }`,
    ]);
  }
}

/** Refuses a class whose `create` takes a getter's value, where the probe of `create` could not see that. */
export function refuseUnreadGetters(
  { name, fields, plan }: BoundClass,
  { self, input, taken }: Made,
) {
  for (const field of fields) {
    const { key, computed, mapped, declared } = field;
    if (!computed || !mapped || declared.input === false) continue;
    const isLost = () => getAt(input, locate(field, input)) != null && self[key] === undefined;
    if (!taken.has(key) && (probeOf(plan).isComplete || field.optional || !isLost())) continue;
    refuse(name, [
      `${key}: this getter has no setter, so it is not known to be read from JSON. Add input: true`,
    ]);
  }
}
