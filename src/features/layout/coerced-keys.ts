import { hasCoercions } from '../../engine/converter.js';
import type { Run } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { keyTableOf } from '../../metadata/key-table.js';
import { deepCopy } from '../../support/clone.js';
import { hint } from '../../support/hints.js';
import { getAt } from '../../support/key-paths.js';
import { type Dict, isPlain, mapValues, put } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { rewritten } from '../../types/rewrites.js';
import { flattenedClass } from './modes.js';

// A class's `@Coerce` may read keys that the class has no field for, as to rename an old one. It sees
// neither a patch nor the other keys of a flattened class's owner, so there such a key is an issue.

/** Returns the classes with coercions that are flattened into this one, at any depth. */
export const coercedWithin = ({ fields }: BoundClass): BoundClass[] =>
  fields.flatMap((field) => {
    const inner = field.reads && flattenedClass.get(field);
    return inner ? coercedFrom(inner) : [];
  });

/** Returns `coercedWithin`, and the class itself if it has coercions. */
const coercedFrom = (boundClass: BoundClass): BoundClass[] => [
  ...(hasCoercions(boundClass.target, boundClass.mode) ? [boundClass] : []),
  ...coercedWithin(boundClass),
];

/** Splits an object into the keys that a class has fields for, and the others. */
export function splitKeys(boundClass: BoundClass, input: Dict): { own: Dict; others: Dict } {
  const keys = keyTableOf(boundClass, []);
  const [own, others] = [{}, {}];
  for (const [key, item] of Object.entries(input)) {
    const owner = keys.ownerOf(key);
    if (item !== undefined) put(owner && owner.kind !== 'withheld' ? own : others, key, item);
  }
  return { own, others };
}

/** Runs the class's coercions on a copy of `json`, and returns the value that each field would get. */
function coercedFields(
  { target, mode, fields }: BoundClass,
  json: Dict,
  run: Run,
  depth: number,
): unknown[] {
  const dryMode = mode.during({ dryRun: true });
  const inflate = dryMode.classType(target).inflater({ mode: dryMode });
  // The function may change what it is given.
  const copy = mapValues(json, deepCopy);
  const { tasks } = run.trial(() => inflate(copy, run, depth));
  const made = rewritten(copy, depth, tasks);
  return fields.map(({ key, names }) =>
    isPlain(made) ? getAt(made, names[0]!) : (made as Dict | undefined)?.[key],
  );
}

/** Reports an unknown key if adding `others` to any of `bases` changes the result of the class's coercions. */
export function refuseIfCoerced(
  boundClass: BoundClass,
  others: Dict,
  bases: Dict[],
  run: Run,
  depth: number,
): void {
  const [first] = Object.keys(others);
  const fieldsFrom = (json: Dict) => coercedFields(boundClass, json, run, depth);
  const matters = (some: Dict) =>
    bases.some((base) => !same(fieldsFrom(base), fieldsFrom({ ...base, ...some })));
  if (first === undefined || !matters(others)) return;
  // Trying each of very many keys would take too long.
  const blamed = Object.keys(others)
    .slice(0, 20)
    .find((key) => matters({ [key]: others[key] }));
  const message = `only ${boundClass.name}'s @Coerce reads this key, and it is not run here`;
  const remedy = hint("send the field's own key, or give the field this one among its aliases");
  run.fail(
    run.enter(depth, [blamed ?? first]),
    'unknown_key',
    `${message}; ${remedy.text}`,
    {},
    remedy,
  );
}

/** Reports an issue if a patch has keys that only a class's `@Coerce` would read. */
export function refuseCoercedKeys(
  boundClass: BoundClass,
  self: Dict,
  patch: Dict,
  run: Run,
  depth: number,
): void {
  const { mode, target } = boundClass;
  const coerced = mode.options.byKey ? [] : coercedFrom(boundClass);
  const others = coerced.length > 0 ? splitKeys(boundClass, patch).others : {};
  if (Object.keys(others).length === 0) return;
  const json = run.quietly(() => mode.classType(target).deflater({ mode })(self, run, depth));
  // A function that was written for whole documents may throw on the patch alone.
  const whole = { ...(isPlain(json) && json), ...patch };
  for (const each of coerced) {
    const bases = [patch, whole].map((object) => splitKeys(each, object).own);
    refuseIfCoerced(each, others, bases, run, depth);
  }
}
