import { type Binding, ownBinding } from '../fields/binding.js';
import { fallbackFor, hold, stateOf } from '../fields/managed.js';
import { given, Pending } from '../fields/state.js';
import { namings } from '../metadata/naming.js';
import { isComputed } from '../metadata/plan.js';
import { quote } from '../support/excerpt.js';
import { getAt, type KeyPath } from '../support/key-paths.js';
import { type Dict, hasFields, isBuiltInKey, put } from '../support/objects.js';
import { FAIL, type Step } from '../types/converter.js';
import type { Run } from '../types/run.js';
import { same } from './reconcile.js';

/** What the fields are put on: an instance, the fields for `create`, or a `t.partial` object. */
export type Receiver = 'instance' | 'draft' | 'partial';

/** How one field gets from a JSON object into its receiver. The functions say if all went well. */
export interface Slot {
  binding: Binding;
  /** Present where it takes just one load, a conversion and one store, which can be compiled. */
  direct?: { name: string; inflate: Step; mayLack: boolean };
  fill(self: Dict, input: Dict, run: Run, depth: number): boolean;
  /** Fills the field with a value of the program's own, which still goes through the steps. */
  fillWith(self: Dict, produce: () => unknown, run: Run, depth: number): boolean;
  /** Waits until the other fields are set, since a default may read them. */
  fillDefault(self: Dict, input: Dict, run: Run, depth: number): boolean;
}

/** The first of a field's names that the object has. */
export const locate = ({ names }: Binding, input: Dict): KeyPath =>
  (names.length > 1 && names.find((keys) => getAt(input, keys) !== undefined)) || names[0]!;

const bare = (key: string) => key.replace(/[\s_.-]/g, '').toLowerCase();

export function missing(
  { field, type, names, mode }: Binding,
  input: Dict,
  run: Run,
  depth: number,
): false {
  const keys = names[0]!;
  const wanted = bare(keys.at(-1)!);
  const holder = getAt(input, keys.slice(0, -1));
  const near =
    hasFields(holder) &&
    Object.keys(holder).find((key) => key !== keys.at(-1) && bare(key) === wanted);
  let message = `expected ${type.expected}, but the key is missing`;
  if (near && !run.secret) {
    const [naming] = Object.entries(namings).find(([, rename]) => rename(field.key) === near) ?? [];
    const remedy = naming ? `naming: '${naming}'` : `the field's name, or the naming option`;
    message += `; there is ${quote(near)}${mode.byKey ? '' : `, so set ${remedy}`}`;
  }
  run.fail(run.enter(depth, keys), 'missing', message);
  return false;
}

export function slotOf(binding: Binding, receiver: Receiver): Slot {
  const { field, plan, mode, names, reads, passes } = binding;
  const { key, managed, backing } = field;
  const partial = receiver === 'partial';
  const onInstance = receiver === 'instance';
  const hasDefault = !partial && field.default !== undefined;
  const mayLack = partial || hasDefault || !reads || !!field.optional || field.input === false;

  function store(self: Dict, cell: unknown, run: Run, depth: number): boolean {
    try {
      if (managed && onInstance) hold(stateOf(self, plan, run.settings), field, cell);
      else put(self, key, cell);
      return true;
    } catch (cause) {
      // The class's own setter refused the value.
      run.caught(run.enter(depth, names[0]!), 'coercion', cause);
      return false;
    }
  }

  /** Puts a raw value through the steps, now or on its first read. */
  function take(from: Binding, self: Dict, raw: unknown, run: Run, depth: number): unknown {
    const eager = !field.lazy || partial || (mode.eager && raw !== undefined);
    if (eager) return from.step('inflater')(raw, run, depth, self);
    return new Pending(raw, run.path.slice(0, depth), from.mode, run.secret);
  }

  function fillWith(self: Dict, produce: () => unknown, run: Run, depth: number): boolean {
    const inner = run.enter(depth, names[0]!);
    let value = run.attempt(inner, 'coercion', produce);
    if (value !== FAIL) value = take(ownBinding(plan, mode, field.index), self, value, run, inner);
    return value !== FAIL && store(self, value, run, depth);
  }

  function absent(self: Dict, input: Dict, run: Run, depth: number): boolean {
    for (let length = 1; reads && length < names[0]!.length; length++) {
      const keys = names[0]!.slice(0, length);
      const holder = getAt(input, keys);
      if (holder == null || hasFields(holder)) continue;
      const inner = run.enter(depth, keys);
      // Each field within comes to the same fault.
      const reported = run.issues.some(({ path }) => same(path, run.path.slice(0, inner)));
      if (!reported) run.mismatch(inner, 'an object', holder);
      return false;
    }
    if (partial || isComputed(backing)) return true;
    const initial = onInstance ? given(self, field) : undefined;
    if (managed && !hasDefault && (initial !== undefined || field.builder)) {
      return fillWith(self, () => initial, run, depth);
    }
    // This keeps the field's place among the keys, and clears an initializer that a default overrides.
    if (managed || (hasDefault && !backing)) store(self, undefined, run, depth);
    if (mayLack || initial !== undefined || (!onInstance && !binding.info.required)) return true;
    return missing(binding, input, run, depth);
  }

  const [name, ...nested] = names.flat() as [string, ...string[]];
  const simple = !(
    field.prepare.length > 0 ||
    managed ||
    backing ||
    field.adapt ||
    nested.length > 0 ||
    [key, name].some(isBuiltInKey)
  );
  // Binding the type now brings out any mistake in the classes within it.
  const inflate = reads ? binding[simple ? 'shortcut' : 'step']('inflater') : undefined;

  function fill(self: Dict, input: Dict, run: Run, depth: number): boolean {
    const keys = locate(binding, input);
    const raw = reads ? getAt(input, keys) : undefined;
    if (raw === undefined && !(reads && field.always && !partial))
      return absent(self, input, run, depth);
    if (field.adapt) run.source = input;
    const value = take(binding, self, raw, run, run.enter(depth, keys));
    if (value === undefined) return absent(self, input, run, depth);
    return value !== FAIL && store(self, value, run, depth);
  }

  /** What the compiler writes out for a simple field. */
  function fillDirectly(self: Dict, input: Dict, run: Run, depth: number): boolean {
    let value = input[name];
    if (!passes?.(value)) {
      if (!value || passes)
        return (value === undefined && direct!.mayLack) || fill(self, input, run, depth);
      run.path[depth] = name;
      if ((value = inflate!(value, run, depth + 1, self)) === FAIL) return false;
    }
    self[key] = value;
    return true;
  }

  const direct = inflate && simple ? { name, inflate, mayLack: mayLack && !hasDefault } : undefined;
  return {
    binding,
    direct,
    fill: direct ? fillDirectly : fill,
    fillWith,
    fillDefault(self, input, run, depth) {
      const wasGiven = reads && getAt(input, locate(binding, input)) !== undefined;
      if (wasGiven && (onInstance ? given(self, field) : self[key]) !== undefined) return true;
      return fillWith(self, () => fallbackFor(self, plan, field), run, depth);
    },
  };
}
