import { type Binding, bindingsOf, drain, isKnownKey } from '../fields/binding.js';
import { fallbackFor, oldValue, poke, READONLY } from '../fields/managed.js';
import { peek, states } from '../fields/state.js';
import { isComputed, planOf } from '../metadata/plan.js';
import { getAt } from '../support/key-paths.js';
import { classOf, type Dict, get, isMap, isObject, isPlain, put } from '../support/objects.js';
import { type Converter, FAIL, type Mode, narrow } from '../types/converter.js';
import { memory } from '../types/memory.js';
import type { Run } from '../types/run.js';
import { checkDepth, unknown } from '../types/unknown.js';
import { ruleCheckOf } from './check-rules.js';
import { same } from './reconcile.js';
import { locate, slotOf } from './slots.js';
import { unknownKeyHandler } from './unknown-keys.js';

/** An unknown value may be null too, but there the RFC's meaning wins. */
const holdsNull = (type: Converter) => type.kind !== 'unknown' && type.is(null);

/** A type, and each that it hands `json` to. */
const layersOf = (type: Converter | undefined, json: Dict, mode: Mode): Converter[] =>
  type ? [type, ...layersOf(type.inner?.(json, mode), json, mode)] : [];

/** Such a patch is a value for a coercion, and not a change to the instance. */
const hasOtherKeys = (patch: Dict, bindings: Binding[]) =>
  Object.keys(patch).some((key) => !isKnownKey(bindings, key));

/** Does the patch remove a required field, or change a literal, as for another member of a union? */
const rulesOut = (patch: Dict, bindings: Binding[]) =>
  bindings.some((binding) => {
    const { type, info } = binding;
    const value = getAt(patch, locate(binding, patch));
    if (value === null) return info.required && !holdsNull(type);
    return (
      value !== undefined && !isObject(value) && /enum|schema/.test(type.kind) && !type.is(value)
    );
  });

/** Applies an RFC 7396 merge patch in place, and undoes it all if anything is wrong. */
export function applyPatch(root: Dict, document: unknown, run: Run): void {
  // A lossless instance is written by the names that it was read by, so it is patched by them too.
  const { naming } = memory.get(root)?.mode ?? run.settings.mode;
  const mode = run.settings.mode.with({ eager: true, naming });
  const undo: (() => void)[] = [];
  const announce: (() => void)[] = [];

  /** The raw value that `patch` makes of `current`. An instance that stays is patched in place. */
  function merge(
    type: Converter,
    current: unknown,
    patch: unknown,
    depth: number,
    prepares?: boolean,
  ): unknown {
    if (!isPlain(patch)) return patch;
    const shape = narrow(type, patch, mode);
    const deflated = () => run.trial(() => type.deflater({ mode })(current, run, depth)).result;
    if (isObject(current) && shape.kind !== 'unknown' && mode.modelOf(current)) {
      const bindings = bindingsOf(planOf(classOf(current)), mode);
      const coerces = prepares || shape.kind === 'coerce';
      if (coerces && hasOtherKeys(patch, bindings)) return patch;
      const layers = layersOf(type, patch, mode);
      const tag = layers.find((layer) => layer.tag !== undefined)?.tag;
      const stays =
        tag === undefined
          ? !(layers.some(({ kind }) => /union|schema/.test(kind)) && rulesOut(patch, bindings))
          : classOf(current) === shape.target ||
            [undefined, getAt(deflated(), [tag])].includes(get(patch, tag));
      if (stays) {
        patchInstance(current, patch, depth, tag);
        return current;
      }
    }
    const entries = isMap(current) ? Object.fromEntries(current as Map<string, unknown>) : current;
    const base = !isObject(entries) || (isPlain(entries) && shape.element) ? entries : deflated();
    const merged: Dict = isPlain(base) ? { ...base } : {};
    for (const [key, item] of Object.entries(patch)) {
      if (item === undefined) continue;
      const member = shape.members?.find(({ name }) => name === key)?.type;
      run.path[depth] = key;
      if (item === null && !(member && holdsNull(member))) delete merged[key];
      else
        put(
          merged,
          key,
          merge(member ?? shape.element?.(key) ?? unknown, get(merged, key), item, depth + 1),
        );
    }
    return merged;
  }

  /** Unsets an optional field, and gives any other the value that an absent key would. */
  function remove(binding: Binding, self: Dict, depth: number): void {
    const { field, plan } = binding;
    if (field.optional || field.builder) poke(self, plan, field, undefined, run.settings);
    if (field.optional && !field.builder) return;
    // A builder waits for the first read.
    const produce = () => (field.builder ? undefined : fallbackFor(self, plan, field));
    slotOf(binding, 'instance').fillWith(self, produce, run, depth);
  }

  function patchField(binding: Binding, self: Dict, patch: Dict, depth: number): boolean {
    const { field, plan, type, info } = binding;
    const keys = locate(binding, patch);
    const cleared = keys.some((_, index) => getAt(patch, keys.slice(0, index + 1)) === null);
    const raw = cleared ? null : getAt(patch, keys);
    if (raw === undefined) return false;
    const inner = run.enter(depth, keys);
    const { secret } = run;
    if (field.readonly || Object.isFrozen(self)) {
      // A whole document may be sent as a patch, with such fields as they are.
      const isSame =
        binding.writes && same(run.trial(() => drain(binding, self, run, depth)).result, raw);
      return !isSame && !run.fail(run.enter(depth, keys), 'readonly', READONLY);
    }

    run.secret ||= field.output === false;
    const old = field.onChange && oldValue(self, field);
    const current = isPlain(raw)
      ? run.attempt(inner, 'coercion', () => get(self, field.key))
      : undefined;
    const merged =
      current === FAIL ? FAIL : merge(type, current, raw, inner, field.prepare.length > 0);
    const removes = raw === null && !holdsNull(type) && !info.required;
    run.source = patch;
    const value = removes
      ? undefined
      : merged === FAIL
        ? FAIL
        : binding.step('inflater')(merged, run, inner, self);
    if (value === undefined) remove(binding, self, depth);
    else if (value !== FAIL)
      run.attempt(inner, 'coercion', () => poke(self, plan, field, value, run.settings));
    run.secret = secret;
    if (field.onChange && (value !== current || value === undefined)) {
      announce.push(() => field.onChange!(self, oldValue(self, field), old));
    }
    return true;
  }

  function patchInstance(self: Dict, patch: Dict, depth: number, tag?: string): void {
    const plan = planOf(classOf(self));
    const bindings = bindingsOf(plan, mode);
    const mark = run.issues.length;
    const state = states.get(self);
    const built = state?.built;
    const remembered = memory.get(self);
    const source = remembered?.source;
    // Every field is saved, since `after` may write to any.
    const saved = plan.fields
      .filter(({ backing }) => !isComputed(backing))
      .map((field) => [field, peek(self, field)] as const);
    const keys = Object.keys(self);
    undo.push(() => {
      for (const [field, cell] of saved) {
        if (Object.is(peek(self, field), cell)) continue;
        if (!field.managed && keys.includes(field.key)) put(self, field.key, cell);
        else poke(self, plan, field, cell, run.settings);
      }
      const kept = memory.get(self);
      if (kept) kept.source = source ?? {};
    });

    const touched = bindings.filter(
      (binding) =>
        binding.reads && !run.stops(patch, depth) && patchField(binding, self, patch, depth),
    );
    const ruled = bindings.filter(
      (binding) => binding.rules && (!binding.rules.async || touched.includes(binding)),
    );
    ruleCheckOf(ruled, 'instance')?.(self, patch, run, depth, mark);

    const policy = plan.options.unknownKeys ?? mode.unknownKeys;
    const keeps = remembered && (!policy || policy === 'ignore');
    const extra = unknownKeyHandler(
      plan.name,
      bindings,
      keeps ? 'keep' : policy,
      tag,
    )?.(patch, run, depth);
    if (extra && extra !== FAIL) {
      (remembered ?? memory.set(self, { source: {} })).source = merge(
        unknown,
        source,
        extra,
        depth,
      ) as Dict;
    }
    if (plan.options.after && run.issues.length === mark) {
      if (state) state.built = false;
      run.call(plan.options.after, self, depth, 'constraint');
      if (state) state.built = built;
    }
  }

  try {
    if (!isPlain(document)) run.mismatch(0, 'an object', document);
    else if (checkDepth(document, run, 0) !== FAIL) patchInstance(root, document, 0);
    run.finish(root);
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw error;
  }
  for (const step of announce) step();
}
