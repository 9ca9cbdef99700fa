import { refuse } from '../support/errors.js';
import { classOf, type Dict } from '../support/objects.js';

/** Gives what a store to a new instance threw, or throws if that was because its constructor has frozen it. */
export function unlessFrozen(cause: unknown, self: Dict): unknown {
  // The error may be of another realm, so it is told by its name.
  if (Object.isExtensible(self) || (cause as Error | undefined)?.name !== 'TypeError') return cause;
  const problem =
    "its constructor freezes the instance, so no field can be set afterwards. Have it take them all, as in @Model({ args: ['name'] })";
  refuse(classOf(self).name, [problem]);
}
