import type { Scope } from '../../engine/converter.js';
import { hasConstructorField } from '../../engine/fast/constructor-fields.js';
import { mayCompile, runGeneratedCode } from '../../engine/fast/generate.js';
import { everyKeyTest } from '../../engine/fast/known-keys.js';
import type { Step } from '../../engine/step.js';
import { bind } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { KeyPath } from '../../support/key-paths.js';
import { type Dict, isPlain } from '../../support/objects.js';
import { fold } from './any-case.js';

// Looking for each field among all of an object's keys is slow. So a class is also compiled with exact
// keys: once as they are declared, and once as the input has been spelling them. This changes no result.

/** Maps each case-folded key to one spelling of it. */
type Spelling = ReadonlyMap<string, string>;

/** How many spellings a class is compiled for. It is limited because the input chooses them. */
const MAX_LEARNED = 16;

const guarded = new WeakSet<BoundClass>();

/** True if this binding's guard has already checked that the input spells the key in only one way. */
export const isGuarded = (boundClass: BoundClass, keys: KeyPath): boolean =>
  guarded.has(boundClass) && keys.length === 1;

/**
 * Returns an inflater with fast paths for the declared spelling and the latest other one, which
 * falls back to case-insensitive lookup. Returns undefined if compiling is off.
 */
export function inflaterBySpelling(
  boundClass: BoundClass,
  tags: Scope['tags'] = [],
  make: (each: BoundClass) => Step,
): Step | undefined {
  const { target, mode } = boundClass;
  if (!mayCompile(mode) || hasConstructorField(target, mode)) return undefined;
  const names = [...boundClass.fields.flatMap(({ names }) => names), ...tags];
  const keys = names.flatMap((each) => (each.length === 1 ? (each[0] as string) : []));
  const declared: Spelling = new Map(keys.map((key) => [fold(key), key]));
  const general = make(boundClass);
  const stepFor = (spelling: Spelling, otherwise: Step) =>
    guardedStep(make(bindWithExactKeys(boundClass, spelling)), spelling, boundClass, otherwise);

  let latest = declared;
  let learned = 0;
  const learn: Step = (value, run, depth, parent) => {
    const spelling = learned < MAX_LEARNED && isPlain(value) && updatedSpelling(latest, value);
    if (spelling) {
      learned++;
      latest = spelling;
      other = stepFor(spelling, learn) ?? general;
    }
    return general(value, run, depth, parent);
  };
  let other = learn;
  return (
    stepFor(declared, (value, run, depth, parent) => other(value, run, depth, parent)) ?? general
  );
}

/**
 * Returns `spelling` updated with the object's keys. Returns undefined if none is spelled
 * differently, or one occurs in two spellings.
 */
function updatedSpelling(spelling: Spelling, object: Dict): Spelling | undefined {
  const known = Object.keys(object).filter((key) => spelling.has(fold(key)));
  const own = new Map(known.map((key) => [fold(key), key]));
  const isNew = own.size === known.length && known.some((key) => spelling.get(fold(key)) !== key);
  return isNew ? new Map([...spelling, ...own]) : undefined;
}

/**
 * Binds the class again with case-sensitive keys. A different spelling becomes an alias, so that an
 * issue about a missing key still uses the declared name.
 */
function bindWithExactKeys({ plan, mode }: BoundClass, spelling: Spelling): BoundClass {
  const exact = bind(plan, mode);
  const exactNames = (keys: KeyPath): KeyPath[] => {
    if (keys.length !== 1) return [keys];
    const declared = keys[0] as string;
    const spelled = spelling.get(fold(declared))!;
    return spelled === declared ? [[declared]] : [[declared], [spelled]];
  };
  for (const field of exact.fields) field.names = field.names.flatMap(exactNames);
  guarded.add(exact);
  return exact;
}

/**
 * Returns a step that calls `exact` if an object's keys follow `spelling`, and `otherwise` if not.
 */
function guardedStep(exact: Step, spelling: Spelling, { mode }: BoundClass, otherwise: Step) {
  const accepts = (key: string) => (spelling.get(fold(key)) ?? key) === key;
  const fits = everyKeyTest(accepts, [...spelling.values()], mode);
  return runGeneratedCode<Step>(
    { exact, quick: exact.tryWithoutRun, fits, otherwise },
    `const step = (value, run, depth, parent) =>
      value?.constructor === Object && fits(value) ? exact(value, run, depth, parent) : otherwise(value, run, depth, parent);
    if (quick) step.tryWithoutRun = (value, levels) => value?.constructor === Object && fits(value) ? quick(value, levels) : undefined;
    return step;`,
  );
}
