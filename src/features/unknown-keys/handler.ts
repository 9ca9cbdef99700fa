import type { Scope } from '../../engine/converter.js';
import { isKnownKey } from '../../engine/program.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { makeIssue } from '../../support/errors.js';
import { canHold, inCase, innerKeys, type KeyPath, takesKey } from '../../support/key-paths.js';
import { type Dict, isArray, put } from '../../support/objects.js';
import { worded } from '../../support/wording.js';
import { copyJSON } from '../../types/tree-walker.js';
import type { UnknownKeyOptions } from './options.js';

export type Policy = NonNullable<UnknownKeyOptions['unknownKeys']>;

/** Gives the keys to keep, if there are any, or `FAIL`. */
export type KeyHandler = (input: Dict, run: Run, depth: number) => Dict | undefined | typeof FAIL;

/** The class's own setting wins over the call's. */
export const policyOf = ({ plan, mode }: BoundClass): Policy =>
  plan.options.unknownKeys ?? mode.options.unknownKeys ?? 'ignore';

/** Deals with the keys that no field takes. A hidden field's keys are known, and so never kept. */
export function unknownKeyHandler(boundClass: BoundClass, policy: Policy, tags?: Scope['tags']) {
  if (policy === 'ignore') return undefined;
  const message = `${boundClass.name} has no field for this key`;
  const spread = boundClass.fields.filter(({ names }) => names[0]!.spread);
  return keyHandler(knownPaths(boundClass, policy, tags), policy, message, (key) =>
    isKnownKey(spread, key),
  );
}

/** The same for any object that has these keys of its own, and those that `isTaken` passes. */
export function keyHandler(
  paths: KeyPath[],
  policy: Policy,
  message: string,
  isTaken?: (key: string) => boolean,
): KeyHandler | undefined {
  return policy === 'ignore' ? undefined : handlerFor(paths, stepFor(policy, message), isTaken);
}

export function knownPaths(
  { fields, withheld, anyCase, mode }: BoundClass,
  policy: Policy,
  tags: Scope['tags'] = mode.options.takenKeys ?? [],
): KeyPath[] {
  const paths = fields
    .flatMap(({ mapped, reads, names }) => (mapped || reads ? names : []))
    .flatMap((path) => path.spread?.keys.map((key) => [key]) ?? [path]);
  // A class that takes no other key still refuses the fields that it has left out, as NestJS does.
  if (policy === 'keep' || fields.some(({ declared }) => declared.rest)) paths.push(...withheld);
  // A kept tag is written with the instance, also outside its union. That would keep its spelling.
  return policy === 'keep' && !anyCase
    ? paths
    : [...paths, ...tags.map((tag) => inCase(tag, anyCase))];
}

/** What becomes of one unknown key's value. */
function stepFor(policy: Policy, message: string): Step {
  if (policy === 'keep') return copyJSON;
  if (policy === 'error') return (_, run, depth) => run.fail(depth, 'unknown_key', message, {});
  return (_, run, depth) => {
    const issue = makeIssue(run.pathTo(depth), 'unknown_key', message, {});
    run.tasks.push({ perform: () => run.settings.onWarning(worded(issue, run.settings.messages)) });
  };
}

function handlerFor(
  paths: KeyPath[],
  handleUnknown: Step,
  isTaken?: (key: string) => boolean,
): KeyHandler {
  /** A key that only starts nested names has a handler for the object or array under it. */
  const known = new Map<string | number, KeyHandler | undefined>();
  for (const [key] of paths) {
    const within = paths.filter((path) => path[0] === key).map(innerKeys);
    const isHolder = within.every((path) => path.length > 0);
    known.set(key!, isHolder ? handlerFor(within, handleUnknown) : undefined);
  }

  const caseless = paths.filter(({ anyCase }) => anyCase);

  function handleKey(key: string | number, value: unknown, run: Run, depth: number): unknown {
    run.path[depth] = key;
    const own = known.has(key) ? key : caseless.find((path) => takesKey(path, key as string))?.[0];
    if (own !== undefined) return known.get(own)?.(value as Dict, run, depth + 1);
    // In an array, null may only keep the place of a later element.
    const isAbsent = value === undefined || (value === null && typeof key === 'number');
    return isAbsent || isTaken?.(key as string) ? undefined : handleUnknown(value, run, depth + 1);
  }

  return (input, run, depth) => {
    const isList = isArray(input);
    if (!canHold(input, paths[0]?.[0] ?? '')) return undefined;
    let kept: Dict | undefined;
    let ok = true;
    for (const key of isList ? input.keys() : Object.keys(input)) {
      const result = handleKey(key, input[key], run, depth);
      if (result === FAIL) {
        if (run.shouldStop(input, depth)) return FAIL;
        ok = false;
      } else if (result !== undefined)
        put((kept ??= (isList ? [] : {}) as Dict), key as string, result);
    }
    if (!ok) return FAIL;
    return isArray(kept) ? (Array.from(kept, (item) => item ?? null) as unknown as Dict) : kept;
  };
}
