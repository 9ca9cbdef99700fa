import type { ModelOptions } from '../../catalog/catalog.js';
import { resolveDeclarations } from '../../metadata/inherit.js';
import { type Declaration, optionsOf } from '../../metadata/store.js';
import { groupListsOf } from '../../metadata/visibility.js';
import { namingOf } from '../../support/naming.js';
import type { Dict } from '../../support/objects.js';
import type { Part } from './part.js';

/**
 * Returns copies of the kept fields' declarations, inherited ones included. For a partial class,
 * each is made optional, with no default and no builder.
 */
export function copyKeptDeclarations({ source, keeps, partial }: Part): Map<string, Declaration> {
  const copies = new Map<string, Declaration>();
  for (const field of resolveDeclarations(source).values()) {
    if (!keeps(field.key)) continue;
    copies.set(field.key, {
      ...field,
      ...(partial && {
        inUpdate: true,
        optional: true,
        required: false,
        default: undefined,
        builder: undefined,
      }),
      isAutoAccessor: false,
    });
  }
  return copies;
}

/** Class options that can be moved onto single fields, so the sources need not agree on them. */
const PER_FIELD = ['naming', 'coerce'];

/**
 * Class options that hold only for their own class, and `after`, which `inheritedAfterHooks`
 * handles.
 */
const NOT_COPIED = ['after', 'args', 'create', 'description', 'immutable', 'transparent'];

/** Merges the sources' class options. Adds to `problems` where they disagree. */
export function mergeSourceOptions(parts: Part[], problems: string[]): ModelOptions {
  const all = parts.map(({ source }) => optionsOf(source) as Dict);
  const shared: Dict = {};
  for (const name of new Set(all.flatMap(Object.keys))) {
    if (NOT_COPIED.includes(name)) continue;
    const values = new Set(all.map((options) => options[name]));
    // One source's lack of accessors must not take another's away.
    if (name === 'accessors' && values.size > 1) values.delete('none');
    if (!PER_FIELD.includes(name)) values.delete(undefined);
    if (values.size <= 1) [shared[name]] = values;
    else if (!PER_FIELD.includes(name)) {
      problems.push(`its sources differ in the option ${name}. Give them the same`);
    }
  }
  return shared;
}

/**
 * Applies its source's `naming` and `coerce` to a field, where the derived class lacks those
 * options.
 */
export function moveOptionsToField(
  field: Declaration,
  own: ModelOptions,
  shared: ModelOptions,
): void {
  const naming = !shared.naming && namingOf(own.naming);
  if (typeof naming === 'function') field.name ??= naming(field.key);
  if (shared.coerce === undefined) field.coerce ??= own.coerce;
}

/**
 * Adds to `field` the restrictions of another source's field of the same name, so that what either
 * hides or protects stays so.
 */
export function keepRestrictions(field: Declaration, earlier: Declaration): void {
  if (earlier.input === false) field.input = false;
  if (earlier.output === false) field.output = false;
  if (earlier.secret) field.secret = true;
  if (earlier.readonly) field.readonly = true;
  const [groups, ...moreGroups] = [...groupListsOf(field), ...groupListsOf(earlier)];
  if (groups) Object.assign(field, { groups, moreGroups });
}
