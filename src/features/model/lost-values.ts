import { locate } from '../../engine/program.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { BoundField } from '../../metadata/bound-field.js';
import { lineage } from '../../metadata/store.js';
import { refuse } from '../../support/errors.js';
import { getAt } from '../../support/key-paths.js';
import { get, type Class, type Dict } from '../../support/objects.js';
import { argsLine } from '../../support/parameters.js';
import { probeOf } from './probe.js';

// A value that was sent must reach the instance. Where the class is written so that it cannot, that
// shows only once there is an instance, and is a mistake in the class.

/** What a constructor was called with. */
export interface ConstructorCall {
  draft: Dict;
  input: Dict;
  /** The keys of the fields that it took. */
  taken: ReadonlySet<PropertyKey>;
}

export const hasParameters = (target: Class) => lineage(target).some(({ length }) => length > 0);

/** Refuses a class whose instance has no way to give an argument back. A hidden one need not have any. */
export function refuseUnkeptArguments(
  { name, fields, target }: BoundClass,
  self: Dict,
  { draft }: ConstructorCall,
) {
  for (const { key, isArgument, declared, access } of fields) {
    if (!isArgument || declared.output === false || get(draft, key) === undefined) continue;
    if (key in self && (access.given(self) !== undefined || hasParameters(target))) continue;
    refuse(name, [
      `${key}: it is in args, but the constructor leaves no property of that name. Write get ${key}() { … }`,
    ]);
  }
}

/** True of a getter that is taken for computed, and that JSON may mean to set. */
export const mayBeLost = ({ computed, mapped, declared }: BoundField): boolean =>
  computed && mapped && declared.input !== false;

/** Refuses a class whose `create` wants a value that it is not given: a getter's that the probe missed, or one of no field. */
export function refuseUnreadGetters(
  { name, fields, plan }: BoundClass,
  self: Dict,
  { input, taken }: ConstructorCall,
) {
  const sent = fields.length === 0 ? Object.keys(input).filter((key) => taken.has(key)) : [];
  if (sent.length > 0)
    refuse(name, [`it has no fields for create to read. Keep create, and add ${argsLine(sent)}`]);
  for (const field of fields) {
    const { key } = field;
    if (!mayBeLost(field)) continue;
    const isLost = () => getAt(input, locate(field, input)) != null && self[key] === undefined;
    if (!taken.has(key) && (probeOf(plan).isComplete || field.optional || !isLost())) continue;
    refuse(name, [
      `${key}: this getter has no setter, so it is not known to be read from JSON. Add input: true`,
    ]);
  }
}
