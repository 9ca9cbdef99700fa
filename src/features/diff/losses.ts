import { InstanceWalker, type Owner } from '../../calls/instance-walker.js';
import { cachedByType } from '../../engine/converter.js';
import { memory } from '../../engine/memory.js';
import { locate } from '../../engine/program.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { holdsClass, typesIn } from '../../metadata/find-field.js';
import type { Path } from '../../support/errors.js';
import { getAt } from '../../support/key-paths.js';
import { classOf } from '../../support/objects.js';
import type { Place } from '../layout/places.js';
import { typeHoldsHidden } from '../lossless/hidden.js';
import { tryInflating } from '../patch/slot.js';

// What a value would lose if it were sent whole, and made again from its JSON.

type Found = Owner & { path: Path };

/** The instances in a value, lazy ones included, and whether each is of just the class that its type names. */
function instancesIn({ type, scope: { mode } }: Place, value: unknown, run: Run, depth: number) {
  const found: Found[] = [];
  let areAsDeclared = true;
  const walker = new InstanceWalker(run, {
    follows: ({ mapped, computed, writes }) => mapped && !computed && writes,
    forces: () => true,
    intercept(declared, object) {
      if (declared.target && !declared.partial && classOf(object) !== declared.target)
        areAsDeclared = false;
      return !!declared.anything;
    },
    owner(owner, walkFields) {
      if (owner.receiver === 'instance') found.push({ ...owner, path: run.pathTo(owner.depth) });
      walkFields();
    },
  });
  run.trial(() => walker.walk(type, value, mode, depth));
  return { found, areAsDeclared };
}

const holdsUnionOfClasses = /* @__PURE__ */ cachedByType((type, mode) =>
  [...typesIn(type, mode)].some(
    ({ choice, parts = [] }) => choice && parts.filter(holdsClass).length > 1,
  ),
);

/** The first instance in `value` whose JSON would be read as another class, as a subclass's is as its parent. */
export function findMisread(place: Place, json: unknown, value: unknown, run: Run, depth: number) {
  const { type, scope } = place;
  if (!holdsClass(type)) return undefined;
  const { found, areAsDeclared } = instancesIn(place, value, run, depth);
  if (areAsDeclared && !holdsUnionOfClasses(type, scope.mode)) return undefined;
  const result = tryInflating(place, json, run, depth);
  // JSON that is refused loses nothing in silence.
  if (result === FAIL) return undefined;
  const made = instancesIn(place, result, run, depth).found;
  const byPath = new Map(made.map(({ path, self }) => [JSON.stringify(path), self]));
  for (const { path, self: meant } of found) {
    const read = byPath.get(JSON.stringify(path));
    if (read && classOf(read) !== classOf(meant)) return { path, read, meant };
  }
  return undefined;
}

/** Was an instance in the value read from JSON that had a hidden field? */
export function remembersHidden(place: Place, value: unknown, run: Run, depth: number): boolean {
  if (!typeHoldsHidden(place.type, place.scope.mode)) return false;
  return instancesIn(place, value, run, depth).found.some(({ self, boundClass }) => {
    const source = memory.get(self)?.original;
    const wasSent = (field: BoundField) => getAt(source, locate(field, source!)) !== undefined;
    return (
      !!source && boundClass.fields.some((field) => field.mapped && !field.writes && wasSent(field))
    );
  });
}
