import { type Binding, bindingsOf, drain, isKnownKey } from '../fields/binding.js';
import { peek, Pending } from '../fields/state.js';
import { isComputed, type Plan } from '../metadata/plan.js';
import { getAt, putAt } from '../support/key-paths.js';
import { type Dict, isObject } from '../support/objects.js';
import { Spelled, spellings } from '../text/exact-numbers.js';
import { FAIL, type Mode } from '../types/converter.js';
import { memory, type Memory } from '../types/memory.js';
import { Run } from '../types/run.js';
import { DESCEND, treeWalker } from '../types/tree-walker.js';
import { looseDeflater, visitJSON } from '../types/unknown.js';
import { findField } from './reach.js';
import { reconcile, same } from './reconcile.js';
import { locate } from './slots.js';

// An instance keeps a copy of its JSON, and a baseline: how each field deflated when it was new.
// A field that still deflates to its baseline is written from the copy. Comparing JSON, and not
// watching writes, is what catches a Date or an array that was changed in place.

function baselineOf(binding: Binding, self: Dict, run: Run, depth: number): unknown {
  run.stage = 'baseline';
  const { result } = run.trial(() => drain(binding, self, run, depth));
  run.stage = run.trail = undefined;
  return result;
}

export function remember(
  self: Dict,
  input: Dict,
  bindings: Binding[],
  mode: Mode,
  run: Run,
  depth: number,
): boolean {
  const snapshots = (run.snapshots ??= new Map<object, Dict>());
  /** Keys under which the input holds something that is not JSON, and so cannot be written back. */
  const foreign = new Set<unknown>();
  const source = treeWalker((value, _, at, holder) => {
    if (at === depth) return DESCEND;
    const spelling =
      typeof value === 'number' && spellings.get(holder!)?.get(String(run.path[at - 1]));
    if (spelling) return new Spelled(spelling);
    // The instances within have made their copies already.
    const visited = (isObject(value) && snapshots.get(value)) || visitJSON(value, run, at);
    if (visited !== value || !isObject(value)) return visited;
    foreign.add(run.path[depth]);
    // Under an unknown key it will still be written, so it must not bring its secrets.
    return isKnownKey(bindings, run.path[depth])
      ? value
      : looseDeflater(mode.plain)(value, run, at);
  }, true)(input, run, depth) as Dict | typeof FAIL;
  if (source === FAIL) return false;
  snapshots.set(input, source);

  const baseline = bindings.map((binding, index) => {
    const { field, names, writes } = binding;
    const keys = locate(binding, input);
    if (foreign.has(keys[0])) {
      for (const name of names) putAt(source, name, undefined);
      return FAIL;
    }
    const cell = field.managed && peek(self, field);
    if (cell instanceof Pending) {
      cell.onSettled = () =>
        (baseline[index] = baselineOf(binding, self, new Run(run.settings), 0));
      return cell;
    }
    const computed = isComputed(field.backing) && getAt(input, keys) === undefined;
    // A getter that was not sent is never written, so it need not run, nor force what it reads.
    if (computed) return NEVER;
    return writes ? baselineOf(binding, self, run, depth) : undefined;
  });
  memory.set(self, { source, mode: mode.plain, baseline });
  return true;
}

const NEVER = Symbol('never');

/** A copy for the caller to keep, with plain numbers. */
const release = treeWalker(
  (value, run, depth) =>
    value instanceof Spelled ? Number(value.text) : visitJSON(value, run, depth),
  true,
);

/** Source text cannot be trusted to leave out what the type hides. */
const hides = (binding: Binding): boolean =>
  binding.mode.cached(
    binding,
    () => !!findField(binding.type, binding.mode, (b) => b.field.mapped && !b.writes),
  );

export function writeBack(
  self: Dict,
  remembered: Memory,
  plan: Plan,
  callMode: Mode,
  run: Run,
  depth: number,
): unknown {
  const { source, baseline, mode: readMode } = remembered as Required<Memory>;
  const { stage } = run;
  if (stage === 'baseline') return source;
  const { groups, compile } = callMode;
  const mode =
    readMode.groups === groups && readMode.compile === compile
      ? readMode
      : readMode.with({ groups, compile });
  run.stage ??= 'nested';
  run.exact = true;

  // An object that has not changed is its very source, which lets its owner see that at a glance.
  let json = source;
  let ok = true;
  for (const binding of bindingsOf(plan, mode)) {
    const { field, names, writes, type } = binding;
    const before = baseline[field.index];
    if (!field.mapped || before === NEVER) continue;
    const keys = locate(binding, source);
    const raw = getAt(source, keys);
    const trusted = raw === undefined || !hides(binding);
    if (writes && trusted && before instanceof Pending && before === peek(self, field)) continue;
    let now = writes ? drain(binding, self, run, depth) : undefined;
    if (now === FAIL) {
      ok = false;
      if (run.stops(self, depth)) break;
      continue;
    }
    // Draining may have settled the baseline.
    if (writes && trusted && same(baseline[field.index], now)) continue;
    if (trusted)
      now = reconcile(
        now === undefined ? undefined : type,
        writes ? raw : undefined,
        baseline[field.index],
        now,
        mode,
      );
    if (now === raw) continue;
    if (json === source) json = { ...source };
    for (const name of now === undefined ? names : [keys]) putAt(json, name, now);
  }
  run.stage = stage;
  if (!ok) return FAIL;
  return stage ? json : release(json, run, depth);
}
