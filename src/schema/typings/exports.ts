import { prepareTypes } from '../../calls/prepare.js';
import { defaults } from '../../calls/settings.js';
import type { Mode } from '../../engine/converter.js';
import { UNGROUPED } from '../../features/rules/rules.js';
import { bindClass } from '../../metadata/bind.js';
import { typesIn } from '../../metadata/find-field.js';
import { planOf } from '../../metadata/make-plan.js';
import { groupListsOf } from '../../metadata/visibility.js';
import { type Naming, namingOf } from '../../support/naming.js';
import type { Dict } from '../../support/objects.js';
import { isClass, isType, resolveRoot } from '../../types/resolve.js';

const isMapped = (value: unknown) => isType(value) || (isClass(value) && planOf(value).mapped);

/** The names of a module's classes and types, in an order that does not depend on how it was loaded. */
export function mappedNamesIn(exports: Dict): string[] {
  const names = Object.keys(exports).filter((name) => isMapped(exports[name]));
  const isDefault = (name: string) => Number(name === 'default');
  return names.sort().sort((a, b) => isDefault(a) - isDefault(b));
}

/** The groups of the fields that a type reaches. */
function groupsIn(spec: unknown, mode: Mode): string[] {
  return [...typesIn(resolveRoot(spec), mode, ({ mapped }) => mapped)]
    .flatMap(({ target }) => (target ? bindClass(target, mode).fields : []))
    .flatMap(({ declared }) => groupListsOf(declared).flat());
}

/** A rule that is in a group holds only sometimes, so it says nothing of a type. */
const modeUnder = (naming: Naming | undefined) =>
  defaults.mode.with({ compile: false, naming: namingOf(naming), chosenRules: UNGROUPED });

/** The mode that maps every field of these types, whatever its groups. */
export function modeForAll(specs: unknown[], naming: Naming | undefined): Mode {
  const mode = modeUnder(naming);
  return mode.with({ groups: [...new Set(specs.flatMap((spec) => groupsIn(spec, mode)))] });
}

/** Throws if a type cannot be mapped. No constructor need run, since a class may be only written. */
export function checkType(spec: unknown, naming: Naming | undefined): void {
  prepareTypes([spec], modeForAll([spec], naming).with({ trusted: true }));
}
