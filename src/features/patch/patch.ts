import { modelOfInstance, READONLY } from '../../calls/instances.js';
import { aroundRoot, modeFor } from '../../calls/root.js';
import type { Settings } from '../../calls/settings.js';
import type { Mode } from '../../engine/converter.js';
import { deflateField } from '../../engine/deflate-field.js';
import { FieldInflater } from '../../engine/inflate-field.js';
import { memory } from '../../engine/memory.js';
import { FAIL, Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { type BoundField, settledValue } from '../../metadata/bound-field.js';
import { classOf, type Dict, get, isPlain } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { KeptKeys } from '../../types/kept-keys.js';
import { resolve } from '../../types/resolve.js';
import { setMemory } from '../../types/set-memory.js';
import { checkDepth } from '../../types/tree-walker.js';
import { unknown } from '../../types/unknown.js';
import { withTagTaken } from '../layout/modes.js';
import { ruleCheckOf } from '../rules/check-fields.js';
import { puttingOff } from '../rules/put-off.js';
import { boundRules } from '../rules/rules.js';
import { policyOf, unknownKeyHandler } from '../unknown-keys/handler.js';
import { changeIn, removesAllKeys } from './field-change.js';
import { Journal } from './journal.js';
import { type InstanceUse, merge, type Merging } from './merge.js';
import { holdsNull } from './places.js';
import { removeValue, runAfter } from './rewrite.js';

/** Applies an RFC 7396 merge patch in place, and undoes it all if anything is wrong. */
export function applyPatch<T extends object>(root: T, document: unknown, settings: Settings): T {
  const { target } = modelOfInstance(root, settings.mode);
  const type = resolve(target);
  const mode = patchingMode(root, modeFor(type, settings.mode));
  const run = new Run(settings);
  const patcher = new Patcher(run);
  const step: Step = (patch, _, depth) => {
    if (!isPlain(patch)) return run.mismatch(depth, 'an object', patch);
    if (checkDepth(patch, run, depth) === FAIL) return FAIL;
    patcher.patchInstance(root as Dict, patch, depth, { mode });
    return root;
  };
  try {
    run.finish(aroundRoot(step, 'inflater', mode, type)(document, run, 0, root));
  } catch (error) {
    patcher.journal.undo();
    throw error;
  }
  patcher.journal.announce();
  return root;
}

/** An instance that is written by the names that it was read by is patched by them too. */
function patchingMode(root: object, mode: Mode): Mode {
  const { naming } = (memory.get(root)?.mode ?? mode).options;
  return (naming === mode.options.naming ? mode : mode.with({ naming })).during({ eager: true });
}

class Patcher implements Merging {
  readonly journal: Journal;

  constructor(readonly run: Run) {
    this.journal = new Journal(run.settings);
  }

  patchInstance(self: Dict, patch: Dict, depth: number, { mode, tag }: InstanceUse): void {
    const { run } = this;
    const model = bindClass(classOf(self), withTagTaken(mode, classOf(self), tag));
    const mark = run.issues.length;
    this.journal.save(self, model);

    const touched = new Set<BoundField>();
    for (const field of model.fields) {
      if (!field.reads || run.shouldStop(patch, depth)) continue;
      if (this.patchField(field, self, patch, depth)) touched.add(field);
    }
    // A patch cannot wait, so it is refused only if it touches a field whose rule would.
    const ruled = model.fields.filter((f) => touched.has(f) || !boundRules.get(f)?.async);
    ruleCheckOf(ruled, 'instance')?.(self, patch, run, depth, mark);
    this.patchUnknownKeys(model, self, patch, depth, tag);

    if (run.issues.length === mark) runAfter(model, self, run, depth);
  }

  /** True if the patch changes the field. */
  private patchField(field: BoundField, self: Dict, patch: Dict, depth: number): boolean {
    const { run } = this;
    const change = changeIn(patch, field);
    if (!change) return false;
    const { keys, raw } = change;
    const json = () => run.trial(() => deflateField(field, self, run, depth)).result;

    if (field.declared.readonly || Object.isFrozen(self)) {
      // A whole document may be sent as a patch, with such fields as they are.
      const isAsItIs = field.writes && same(json(), raw);
      if (!isAsItIs) run.fail(run.enter(depth, keys), 'readonly', READONLY);
      return false;
    }

    if (raw === undefined && !this.mayBeAbsent(field, patch, depth)) return false;

    const { secret } = run;
    run.secret ||= field.secret;
    const old = field.declared.onChange && settledValue(field, self);
    const isRemoved = raw === undefined || removesAllKeys(field, raw, json);
    const inner = run.enter(depth, keys);
    const read = () => get(self, field.key);
    const isMerged = isPlain(raw) && !change.replaces;
    const current = isMerged ? run.attempt(inner, 'coercion', read) : undefined;
    const value = isRemoved
      ? undefined
      : this.newValue(field, self, { patch, raw, isMerged, current }, inner);
    if (value === undefined) removeValue(field, self, patch, run, depth);
    else if (value !== FAIL) {
      run.attempt(inner, 'coercion', () => field.access.replace(self, value, run.settings));
    }
    run.secret = secret;
    if (value !== current || value === undefined) this.journal.changed(field, self, old);
    return true;
  }

  /** Reports a field whose element the new array must have, or an array that is none. */
  private mayBeAbsent(field: BoundField, patch: Dict, depth: number): boolean {
    return new FieldInflater(field, 'draft').fill({}, patch, this.run, depth);
  }

  /** The field's value after the patch: undefined if that removes it, or `FAIL`. */
  private newValue(field: BoundField, self: Dict, change: Change, depth: number): unknown {
    const { patch, raw, isMerged, current } = change;
    if (current === FAIL) return FAIL;
    if (raw === null && !holdsNull(field.type) && !field.required) return undefined;
    const route = { keys: field.names[0]!, field, through: [] };
    const place = { type: field.type, mode: field.scope.mode, route };
    const inflate: Step = () => {
      const merged = isMerged ? merge(this, place, current, raw, depth) : raw;
      return field.step('inflater')(merged, this.run, depth, self, patch);
    };
    // An instance that is patched in place runs its rules during the merge.
    const isConditional = boundRules.get(field)?.isConditional;
    return (isConditional ? puttingOff(inflate) : inflate)(raw, this.run, depth);
  }

  private patchUnknownKeys(
    model: BoundClass,
    self: Dict,
    patch: Dict,
    depth: number,
    tag?: string,
  ) {
    const remembered = memory.get(self);
    const policy = policyOf(model);
    const keeps = remembered && policy === 'ignore';
    const extra = unknownKeyHandler(model, keeps ? 'keep' : policy, tag)?.(patch, this.run, depth);
    if (!extra || extra === FAIL) return;
    const source = merge(
      this,
      { type: unknown, mode: model.mode },
      remembered?.source,
      extra,
      depth,
    ) as Dict;
    setMemory(self, remembered?.withSource(source) ?? new KeptKeys(source));
  }
}

/** What a patch says of one field, and what the field holds if the patch is to be merged into that. */
interface Change {
  patch: Dict;
  raw: unknown;
  isMerged: boolean;
  current: unknown;
}
