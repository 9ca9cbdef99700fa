import { locate } from '../../engine/program.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { BoundField } from '../../metadata/bound-field.js';
import { lineage } from '../../metadata/store.js';
import { refuse } from '../../support/errors.js';
import { getAt } from '../../support/key-paths.js';
import { get, type Class, type Dict } from '../../support/objects.js';
import { argsLine } from '../../support/parameters.js';
import { probeCreate } from './probe.js';

// Detects classes that would silently lose an input value. That is a mistake in the class, but it
// shows only once there is an instance.

/** The data of one constructor call: the inflated fields, and the JSON that they came from. */
export interface ConstructorCall {
  draft: Dict;
  input: Dict;
  /** The keys of the fields that the constructor took. */
  taken: ReadonlySet<PropertyKey>;
}

/** True if the constructor of the class, or of an ancestor, declares a required parameter. */
export const hasParameters = (target: Class) => lineage(target).some(({ length }) => length > 0);

/**
 * Throws a `DefinitionError` if the instance has no property for an argument that it was given.
 * Fields with `output: false` are exempt, since they are never read back.
 */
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

/** True for a getter that is treated as computed, although the input may be meant to set it. */
export const mayLoseInput = ({ computed, mapped, declared }: BoundField): boolean =>
  computed && mapped && declared.input !== false;

/**
 * Throws a `DefinitionError` if `create` needs a value that it is not given: that of a getter which
 * the probe missed, or of an input key in a class with no fields.
 */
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
    if (!mayLoseInput(field)) continue;
    const isLost = () => getAt(input, locate(field, input)) != null && self[key] === undefined;
    if (!taken.has(key) && (probeCreate(plan).isComplete || field.optional || !isLost())) continue;
    refuse(name, [
      `${key}: this getter has no setter, so it is not known to be read from JSON. Add input: true`,
    ]);
  }
}
