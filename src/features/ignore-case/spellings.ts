import type { Scope } from '../../engine/converter.js';
import { generate } from '../../engine/fast/generate.js';
import { everyKeyTest } from '../../engine/fast/known-keys.js';
import { services } from '../../engine/services.js';
import type { Step } from '../../engine/step.js';
import { bind } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { KeyPath } from '../../support/key-paths.js';
import { type Dict, isPlain } from '../../support/objects.js';
import { fold } from './any-case.js';

// Looking for each field among all of an object's keys is slow. So a class is also compiled with exact
// keys: once as they are declared, and once as the input has been spelling them. This changes no result.

/** By folded key: how it is spelled. */
type Spelling = ReadonlyMap<string, string>;

/** The input chooses its spelling, so it can have a class compiled only this often. */
const MAX_LEARNED = 16;

const guarded = new WeakSet<BoundClass>();

/** Has this binding's guard already seen to it that the key is spelled in just one way? */
export const isGuarded = (boundClass: BoundClass, keys: KeyPath): boolean =>
  guarded.has(boundClass) && keys.length === 1;

export function inflaterBySpelling(
  boundClass: BoundClass,
  tags: Scope['tags'] = [],
  make: (each: BoundClass) => Step,
): Step | undefined {
  if (!services.fastPaths || !boundClass.mode.options.compile) return undefined;
  const names = [...boundClass.fields.flatMap(({ names }) => names), ...tags];
  const keys = names.flatMap((each) => (each.length === 1 ? (each[0] as string) : []));
  const declared: Spelling = new Map(keys.map((key) => [fold(key), key]));
  const general = make(boundClass);
  const stepFor = (spelling: Spelling, otherwise: Step) =>
    guardedStep(make(exactBinding(boundClass, spelling)), spelling, boundClass, otherwise);

  let latest = declared;
  let learned = 0;
  const learn: Step = (value, run, depth, parent) => {
    const spelling = learned < MAX_LEARNED && isPlain(value) && spellingAfter(latest, value);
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

/** `spelling`, with the keys that an object spells otherwise. Undefined if it has none, or has one twice. */
function spellingAfter(spelling: Spelling, object: Dict): Spelling | undefined {
  const known = Object.keys(object).filter((key) => spelling.has(fold(key)));
  const own = new Map(known.map((key) => [fold(key), key]));
  const isNew = own.size === known.length && known.some((key) => spelling.get(fold(key)) !== key);
  return isNew ? new Map([...spelling, ...own]) : undefined;
}

/** Another spelling is an alias, so that an issue about an absent key still names it as it is declared. */
function exactBinding({ plan, mode }: BoundClass, spelling: Spelling): BoundClass {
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

/** `exact` for an object that spells no key otherwise, and `otherwise` for any other value. */
function guardedStep(exact: Step, spelling: Spelling, { mode }: BoundClass, otherwise: Step) {
  const accepts = (key: string) => (spelling.get(fold(key)) ?? key) === key;
  const fits = everyKeyTest(accepts, [...spelling.values()], mode);
  return generate<Step>(
    { exact, quick: exact.tryWithoutRun, fits, otherwise },
    `const step = (value, run, depth, parent) =>
      value?.constructor === Object && fits(value) ? exact(value, run, depth, parent) : otherwise(value, run, depth, parent);
    if (quick) step.tryWithoutRun = (value, levels) => value?.constructor === Object && fits(value) ? quick(value, levels) : undefined;
    return step;`,
  );
}
