import { defaults } from '../../calls/settings.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { type AfterHook, afterHooksOf, allRecords } from '../../metadata/store.js';
import type { Part } from './part.js';

/**
 * Returns the `after` hooks that a derived class takes from one source. A hook may read any field,
 * so they are taken only if every field that is left out could be unset in the source too.
 */
export function inheritedAfterHooks(part: Part): AfterHook[] {
  const hooks = part.partial ? [] : afterHooksOf(part.source);
  return hooks.length > 0 && fieldsLeftOut(part).every(mayBeUnset) ? hooks : [];
}

/** Returns the source's fields that have embody's decorators, and that the derived class lacks. */
function fieldsLeftOut({ source, keeps }: Part): BoundField[] {
  const isDeclared = (key: string) => allRecords(source).some(({ fields }) => fields.has(key));
  const { fields } = bindClass(source, defaults.mode);
  return fields.filter(({ key }) => !keeps(key) && isDeclared(key));
}

/** True if an instance that has passed its checks may have no value in this field. */
function mayBeUnset(field: BoundField): boolean {
  const isFilledIn = field.computed || field.builds || field.defaultFor || field.hasInitializer();
  return !isFilledIn && !field.required;
}
