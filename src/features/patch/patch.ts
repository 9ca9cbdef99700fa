import { modelOfInstance, READONLY } from '../../calls/instances.js';
import { modeFor } from '../../calls/root.js';
import type { Settings } from '../../calls/settings.js';
import type { Mode } from '../../engine/converter.js';
import { deflateField } from '../../engine/deflate-field.js';
import { FieldInflater } from '../../engine/inflate-field.js';
import { memory } from '../../engine/memory.js';
import { locate } from '../../engine/program.js';
import { FAIL, Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { type BoundField, settledValue } from '../../metadata/bound-field.js';
import { getAt } from '../../support/key-paths.js';
import { classOf, type Dict, get, isPlain } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { KeptKeys } from '../../types/kept-keys.js';
import { resolve } from '../../types/resolve.js';
import { setMemory } from '../../types/set-memory.js';
import { checkDepth } from '../../types/tree-walker.js';
import { unknown } from '../../types/unknown.js';
import { ruleCheckOf } from '../rules/check-fields.js';
import { puttingOff } from '../rules/put-off.js';
import { boundRules } from '../rules/rules.js';
import { policyOf, unknownKeyHandler } from '../unknown-keys/handler.js';
import { Journal } from './journal.js';
import { holdsNull, merge, type Merging } from './merge.js';

/** Applies an RFC 7396 merge patch in place, and undoes it all if anything is wrong. */
export function applyPatch<T extends object>(root: T, document: unknown, settings: Settings): T {
  const { target } = modelOfInstance(root, settings.mode);
  const run = new Run(settings);
  const patcher = new Patcher(run, patchingMode(root, modeFor(resolve(target), settings.mode)));
  try {
    if (!isPlain(document)) run.mismatch(0, 'an object', document);
    else if (checkDepth(document, run, 0) !== FAIL)
      patcher.patchInstance(root as Dict, document, 0);
    run.finish(root);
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

  constructor(
    readonly run: Run,
    readonly mode: Mode,
  ) {
    this.journal = new Journal(run.settings);
  }

  patchInstance(self: Dict, patch: Dict, depth: number, tag?: string): void {
    const { run } = this;
    const model = bindClass(classOf(self), this.mode);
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

    if (run.issues.length === mark) this.runAfter(model, self, depth);
  }

  private runAfter({ plan, fields }: BoundClass, self: Dict, depth: number): void {
    const { after } = plan.options;
    if (!after) return;
    const lock = fields.find(({ access }) => access.unlock)?.access.unlock!(
      self,
      this.run.settings,
    );
    try {
      this.run.call(after, self, depth, 'constraint');
    } finally {
      lock?.();
    }
  }

  /** True if the patch changes the field. */
  private patchField(field: BoundField, self: Dict, patch: Dict, depth: number): boolean {
    const { run } = this;
    const keys = locate(field, patch);
    const isCleared = keys.some((_, index) => getAt(patch, keys.slice(0, index + 1)) === null);
    const raw = isCleared ? null : getAt(patch, keys);
    if (raw === undefined) return false;
    if (field.declared.readonly || Object.isFrozen(self)) {
      // A whole document may be sent as a patch, with such fields as they are.
      const current = field.writes && run.trial(() => deflateField(field, self, run, depth));
      if (!current || !same(current.result, raw)) {
        run.fail(run.enter(depth, keys), 'readonly', READONLY);
      }
      return false;
    }

    const { secret } = run;
    run.secret ||= field.secret;
    const old = field.declared.onChange && settledValue(field, self);
    const inner = run.enter(depth, keys);
    const read = () => get(self, field.key);
    const current = isPlain(raw) ? run.attempt(inner, 'coercion', read) : undefined;
    const value = this.newValue(field, self, { patch, raw, current }, inner);
    if (value === undefined) this.remove(field, self, patch, depth);
    else if (value !== FAIL) {
      run.attempt(inner, 'coercion', () => field.access.replace(self, value, run.settings));
    }
    run.secret = secret;
    if (value !== current || value === undefined) this.journal.changed(field, self, old);
    return true;
  }

  /** The field's value after the patch: undefined if that removes it, or `FAIL`. */
  private newValue(field: BoundField, self: Dict, change: Change, depth: number): unknown {
    const { patch, raw, current } = change;
    if (current === FAIL) return FAIL;
    if (raw === null && !holdsNull(field.type) && !field.required) return undefined;
    const place = { type: field.type, isPrepared: field.isPrepared };
    const inflate: Step = () => {
      const merged = merge(this, place, current, raw, depth);
      return field.step('inflater')(merged, this.run, depth, self, patch);
    };
    // An instance that is patched in place runs its rules during the merge.
    const isConditional = boundRules.get(field)?.isConditional;
    return (isConditional ? puttingOff(inflate) : inflate)(raw, this.run, depth);
  }

  /** Unsets an optional field, and gives any other the value that an absent key would. */
  private remove(field: BoundField, self: Dict, patch: Dict, depth: number): void {
    const { optional, builds } = field;
    if (optional || builds) field.access.replace(self, undefined, this.run.settings);
    if (optional && !builds) return;
    // A builder waits for the first read.
    const produce = () => (builds ? undefined : field.initialValue(self));
    new FieldInflater(field, 'instance').fillWith(self, produce, this.run, depth, patch);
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
    const source = merge(this, { type: unknown }, remembered?.source, extra, depth) as Dict;
    setMemory(self, remembered?.withSource(source) ?? new KeptKeys(source));
  }
}

/** What a patch says of one field, and what the field holds if the patch is to be merged into that. */
interface Change {
  patch: Dict;
  raw: unknown;
  current: unknown;
}
