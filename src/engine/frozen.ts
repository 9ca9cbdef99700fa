import { refuse } from '../support/errors.js';
import { classOf, type Dict } from '../support/objects.js';

/**
 * Examines an error from storing a field on a new instance. Throws a `DefinitionError` if the
 * constructor froze the instance, and otherwise returns `cause` unchanged.
 */
export function refuseIfFrozen(cause: unknown, self: Dict): unknown {
  // The error may come from another realm, where `instanceof` would fail.
  if (Object.isExtensible(self) || (cause as Error | undefined)?.name !== 'TypeError') return cause;
  const problem =
    "its constructor freezes the instance, so no field can be set afterwards. Have it take them all, as in @Model({ args: ['name'] })";
  refuse(classOf(self).name, [problem]);
}
