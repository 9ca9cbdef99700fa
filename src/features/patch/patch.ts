import { boundClassOf } from '../../calls/instances.js';
import { runStep } from '../../calls/perform.js';
import { aroundRoot, modeFor } from '../../calls/root.js';
import type { Settings } from '../../calls/settings.js';
import { isMappedInstance, type Mode } from '../../engine/converter.js';
import { AN_OBJECT } from '../../engine/expectation.js';
import { withRememberedNames } from '../../engine/memory.js';
import { FAIL, Run } from '../../engine/run.js';
import { services } from '../../engine/services.js';
import type { Step } from '../../engine/step.js';
import { bindClass } from '../../metadata/bind.js';
import { inputNamesOf } from '../../metadata/bound-class.js';
import { withTagsTaken } from '../../metadata/key-table.js';
import { type Held, heldAt } from '../../metadata/places.js';
import type { Plan } from '../../metadata/plan.js';
import { hint } from '../../support/hints.js';
import { classOf, type Dict, isPlain } from '../../support/objects.js';
import { resolve } from '../../types/resolve.js';
import { checkDepth } from '../../types/tree-walker.js';
import { Edit, isReplacedOnChange } from '../edits/edit.js';
import { checkRulesAfterChange, finishChange } from '../edits/finish.js';
import { refuseCoercedKeys } from '../layout/coerced-keys.js';
import { getChanges } from '../updates/changes.js';
import { Journal } from './journal.js';
import { applyRememberedUnion } from './member.js';
import type { Merging } from './merge.js';
import { patchFields } from './patch-field.js';
import { patchOtherKeys } from './patch-other-keys.js';

/** Applies an RFC 7396 merge patch in place, and undoes it all if anything is wrong. */
export function applyPatch<T extends object>(root: T, document: unknown, settings: Settings): T {
  const { plan } = boundClassOf(root, settings.mode);
  const type = resolve(plan.target);
  const byName = getPatchMode(root, modeFor(type, settings.mode));
  const isUpdate = isMappedInstance(document, byName);
  const mode = isUpdate ? byName.during({ byKey: true }) : byName;
  const run = new Run(settings);
  const patch = isUpdate ? getChanges(document, bindClass(classOf(root), mode), run, 0) : document;
  const patcher = new Patcher(run, root as Dict);
  const view = patcher.root;
  const step: Step = (_value, _run, depth) => {
    if (plan.options.immutable || type.transparent) return reportImmutableRoot(plan, run);
    if (!isPlain(patch)) return run.mismatch(depth, AN_OBJECT, patch);
    if (checkDepth(patch, run, depth) === FAIL) return FAIL;
    patcher.patchInstance(heldAt({ type, scope: { mode } }, view, run, depth), patch, depth);
    return view;
  };
  try {
    const whole = aroundRoot(step, 'inflater', mode, type);
    run.finish(runStep((value) => whole(value, run, 0, view), patch, run));
  } catch (error) {
    patcher.journal.undo();
    throw error;
  }
  patcher.journal.notifyWatchers();
  return root;
}

function reportImmutableRoot({ name }: Plan, run: Run): typeof FAIL {
  const remedy = hint('patch its owner, or make a changed copy with clone');
  return run.fail(0, 'readonly', `a patch cannot change this ${name}; ${remedy.text}`, {}, remedy);
}

/** Returns the mode for patching `root`. A lossless instance is patched by the names that it was read by. */
const getPatchMode = (root: object, mode: Mode): Mode =>
  withRememberedNames(root, mode).during({ force: true, keepsDefaults: true });

class Patcher implements Merging {
  readonly journal: Journal;
  readonly root: Dict;
  /** True inside an instance that must not change, where each patched instance is replaced by a copy. */
  private isCopying = false;

  constructor(
    readonly run: Run,
    root: Dict,
  ) {
    this.journal = new Journal(run.settings);
    this.root = this.journal.getQuietView(root);
  }

  /** Patches an instance, and validates it as inflation would. Returns it, its replacement, or `FAIL`. */
  patchInstance(given: Held, patch: Dict, depth: number, tags?: unknown): unknown {
    const { run, journal } = this;
    const self = journal.getQuietView(given.value as Dict);
    const mark = run.issues.length;
    const own = applyRememberedUnion({ ...given, value: self }, patch, run, depth);
    const { held } = own;
    const { scope, union } = held;
    const target = classOf(self);
    const boundClass = bindClass(target, withTagsTaken(scope.mode, target, scope.tags));
    const isInPlace =
      self === this.root || !(this.isCopying || isReplacedOnChange(boundClass.plan, self));
    if (isInPlace) journal.save(self, boundClass);
    services.refuseDoubles?.(inputNamesOf(boundClass, scope.tags), patch, run, depth);
    refuseCoercedKeys(boundClass, self, patch, run, depth);

    const edit = new Edit(boundClass, self, isInPlace, {
      run,
      depth,
      input: patch,
      onUndo: journal.onUndo,
    });
    const patched = { merging: this, journal, run, edit, patch, depth };
    const fields = this.copyingIf(!isInPlace, () => patchFields(patched, boundClass));
    const made = run.issues.length > mark && edit.defersChanges ? FAIL : edit.commit();
    const changed = { input: patch, fields, mark };
    if (made === FAIL) return FAIL;
    checkRulesAfterChange(boundClass, made, changed, run, depth);
    patchOtherKeys(boundClass, { ...held, value: made }, patch, run, depth);
    const json = tags ?? own.json;
    if (isPlain(json)) union?.type.retag!(made, json, union.scope);
    finishChange(boundClass, made, changed, run, depth);
    edit.seal(made);
    return isInPlace ? given.value : made;
  }

  copyingIf<T>(copies: boolean, work: () => T): T {
    const outer = this.isCopying;
    this.isCopying ||= copies;
    const result = work();
    this.isCopying = outer;
    return result;
  }
}
