import type { ModelOptions } from '../../catalog/catalog.js';
import { resolveDeclarations } from '../../metadata/inherit.js';
import { type Declaration, optionsOf } from '../../metadata/store.js';
import { groupListsOf } from '../../metadata/visibility.js';
import { namingOf } from '../../support/naming.js';
import type { Dict } from '../../support/objects.js';
import type { Part } from './part.js';

/** A copy of what the source and its ancestors say of each field that is kept. */
export function declarationsOf({ source, keeps, partial }: Part): Map<string, Declaration> {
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

/** These can hold for just some fields, so sources need not agree on them. */
const PER_FIELD = ['naming', 'coerce'];

/** `after` is carried by `carriedHooks`, and the others are true only of the class that has them. */
const NOT_COPIED = ['after', 'args', 'create', 'description', 'immutable', 'transparent'];

/** The options of a class made of `parts`. Adds to `problems` where its sources disagree. */
export function sharedOptions(parts: Part[], problems: string[]): ModelOptions {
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

/** Puts on a field those of its source's options that the derived class does not have. */
export function pinOptions(field: Declaration, own: ModelOptions, shared: ModelOptions): void {
  const naming = !shared.naming && namingOf(own.naming);
  if (typeof naming === 'function') field.name ??= naming(field.key);
  if (shared.coerce === undefined) field.coerce ??= own.coerce;
}

/** For two sources' fields of one name: what one hides or protects, the other must not open. */
export function keepRestrictions(field: Declaration, earlier: Declaration): void {
  if (earlier.input === false) field.input = false;
  if (earlier.output === false) field.output = false;
  if (earlier.secret) field.secret = true;
  if (earlier.readonly) field.readonly = true;
  const [groups, ...moreGroups] = [...groupListsOf(field), ...groupListsOf(earlier)];
  if (groups) Object.assign(field, { groups, moreGroups });
}
