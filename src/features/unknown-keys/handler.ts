import type { Scope } from '../../engine/converter.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { type KeyOwner, type KeyTable, keyTableOf } from '../../metadata/key-table.js';
import { cached } from '../../support/cache.js';
import { makeIssue } from '../../support/errors.js';
import { canHold } from '../../support/key-paths.js';
import { type Dict, isArray, put } from '../../support/objects.js';
import { worded } from '../../support/wording.js';
import { copyJSON } from '../../types/tree-walker.js';
import type { UnknownKeyOptions } from './options.js';

export type Policy = NonNullable<UnknownKeyOptions['unknownKeys']>;

/**
 * Handles an object's unknown keys. Returns an object of those to keep, undefined if none, or
 * `FAIL`.
 */
export type KeyHandler = (input: Dict, run: Run, depth: number) => Dict | undefined | typeof FAIL;

/** Returns a class's `unknownKeys` policy. The class's option overrides the call's. */
export const keyPolicyOf = ({ plan, mode }: BoundClass): Policy =>
  plan.options.unknownKeys ?? mode.options.unknownKeys ?? 'ignore';

/**
 * True if instances of the bound class keep unknown keys, under `lossless` or the policy `keep`.
 */
export const keepsOtherKeys = (boundClass: BoundClass): boolean =>
  !!boundClass.mode.options.lossless || keyPolicyOf(boundClass) === 'keep';

/**
 * Makes the handler for a class's unknown keys, or returns undefined for the policy `ignore`. A
 * hidden field's keys count as known, and so are never kept.
 */
export function makeClassKeyHandler(boundClass: BoundClass, policy: Policy, tags?: Scope['tags']) {
  if (policy === 'ignore') return undefined;
  const step = makePolicyStep(policy, `${boundClass.name} has no field for this key`);
  return makeKeyHandler(keyTableOf(boundClass, tags), makeKnownOwnerTest(boundClass, policy), step);
}

/** Makes the handler for any object with a key table, where each key that has an owner is known. */
export const makeTableKeyHandler = (keys: KeyTable, policy: Policy, message: string) =>
  policy === 'ignore'
    ? undefined
    : makeKeyHandler(keys, () => true, makePolicyStep(policy, message));

/** Makes a predicate that is true if a key with this owner counts as known. */
export function makeKnownOwnerTest({ fields, anyCase }: BoundClass, policy: Policy) {
  // A class that takes no other key still refuses the fields that it has left out, as NestJS does.
  const dropsWithheld = policy === 'keep' || fields.some(({ declared }) => declared.rest);
  // A kept tag is written even outside its union. Not so under `ignoreCase`, as it would keep its case.
  const keepsTags = policy === 'keep' && !anyCase;
  return ({ kind }: KeyOwner) =>
    kind === 'withheld' ? dropsWithheld : kind !== 'tag' || !keepsTags;
}

/**
 * Makes the step for one unknown key's value: it copies the value, reports an issue or queues a
 * warning.
 */
function makePolicyStep(policy: Policy, message: string): Step {
  if (policy === 'keep') return copyJSON;
  if (policy === 'error') return (_, run, depth) => run.fail(depth, 'unknown_key', message, {});
  return (_, run, depth) => {
    const issue = makeIssue(run.pathTo(depth), 'unknown_key', message, {});
    run.tasks.push({ perform: () => run.settings.onWarning(worded(issue, run.settings.messages)) });
  };
}

/**
 * Makes a handler that passes each unknown key's value to `handleUnknown`, within nested names too.
 */
function makeKeyHandler(
  keys: KeyTable,
  isKnown: (owner: KeyOwner) => boolean,
  handleUnknown: Step,
): KeyHandler {
  const nestedHandlers = new Map<KeyTable, KeyHandler>();

  function handleKey(key: string | number, value: unknown, run: Run, depth: number): unknown {
    run.path[depth] = key;
    const owner = keys.ownerOf(key);
    if (owner?.kind === 'nested') {
      const make = () => makeKeyHandler(owner.keys, isKnown, handleUnknown);
      return cached(nestedHandlers, owner.keys, make)(value as Dict, run, depth + 1);
    }
    // In an array, null may be only padding before a later element.
    const isAbsent = value === undefined || (value === null && typeof key === 'number');
    return isAbsent || (owner && isKnown(owner)) ? undefined : handleUnknown(value, run, depth + 1);
  }

  // Keys kept within a nested name are written beside its fields, so use the declared spelling.
  const spellings = new Map(keys.declared().map(([key, owner]) => [owner, key]));
  function getKeyToKeep(key: string | number): string | number {
    const owner = keys.ownerOf(key);
    return owner?.kind === 'nested' ? spellings.get(owner)! : key;
  }

  const firstKey = keys.isForArray ? 0 : '';
  return (input, run, depth) => {
    const isList = isArray(input);
    if (!canHold(input, firstKey)) return undefined;
    let kept: Dict | undefined;
    let ok = true;
    for (const key of isList ? input.keys() : Object.keys(input)) {
      const result = handleKey(key, input[key], run, depth);
      if (result === FAIL) {
        if (run.shouldStop(input, depth)) return FAIL;
        ok = false;
      } else if (result !== undefined)
        put((kept ??= (isList ? [] : {}) as Dict), getKeyToKeep(key) as string, result);
    }
    if (!ok) return FAIL;
    return isArray(kept) ? (Array.from(kept, (item) => item ?? null) as unknown as Dict) : kept;
  };
}
