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
import type { BoundField } from '../../metadata/bound-field.js';
import { withTagsTaken } from '../../metadata/key-table.js';
import { type Held, heldAt } from '../../metadata/places.js';
import { classOf, type Dict, isPlain } from '../../support/objects.js';
import { resolve } from '../../types/resolve.js';
import { checkDepth } from '../../types/tree-walker.js';
import { refuseCoercedKeys } from '../layout/coerced-keys.js';
import { changesIn } from '../updates/changes.js';
import { changeIn } from './field-change.js';
import { Journal } from './journal.js';
import { inOwnUnion } from './member.js';
import type { Merging } from './merge.js';
import { patchField } from './patch-field.js';
import { patchOtherKeys } from './patch-other-keys.js';
import { checkRules, finishChange } from './rewrite.js';

/** Applies an RFC 7396 merge patch in place, and undoes it all if anything is wrong. */
export function applyPatch<T extends object>(root: T, document: unknown, settings: Settings): T {
  const type = resolve(boundClassOf(root, settings.mode).target);
  const byName = patchingMode(root, modeFor(type, settings.mode));
  const isUpdate = isMappedInstance(document, byName);
  const mode = isUpdate ? byName.during({ byKey: true }) : byName;
  const run = new Run(settings);
  const patch = isUpdate ? changesIn(document, bindClass(classOf(root), mode), run, 0) : document;
  const patcher = new Patcher(run);
  const view = patcher.journal.viewOf(root as Dict);
  const step: Step = (_value, _run, depth) => {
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
  patcher.journal.announce();
  return root;
}

/** An instance that is written by the names that it was read by is patched by them too. */
const patchingMode = (root: object, mode: Mode): Mode =>
  withRememberedNames(root, mode).during({ force: true, keepsDefaults: true });

class Patcher implements Merging {
  readonly journal: Journal;

  constructor(readonly run: Run) {
    this.journal = new Journal(run.settings);
  }

  /** Patches an instance in place, and checks it as inflation would. `tags` is JSON that has its new tags. */
  patchInstance(given: Held, patch: Dict, depth: number, tags?: unknown): void {
    const { run, journal } = this;
    const self = journal.viewOf(given.value as Dict);
    const mark = run.issues.length;
    const own = inOwnUnion({ ...given, value: self }, patch, run, depth);
    const { held } = own;
    const { scope, union } = held;
    const target = classOf(self);
    const boundClass = bindClass(target, withTagsTaken(scope.mode, target, scope.tags));
    journal.save(self, boundClass);
    services.refuseDoubles?.(inputNamesOf(boundClass, scope.tags), patch, run, depth);
    refuseCoercedKeys(boundClass, self, patch, run, depth);

    const patched = { merging: this, journal, run, self, patch, depth };
    const touched = new Set<BoundField>();
    for (const field of boundClass.fields) {
      const change = field.reads && !run.shouldStop(patch, depth) && changeIn(patch, field);
      if (!change) continue;
      if (run.keepingSecret(field.secret, () => patchField(patched, field, change)))
        touched.add(field);
      run.blame(field, depth);
    }

    const changed = { input: patch, fields: touched, mark };
    checkRules(boundClass, self, changed, run, depth);
    patchOtherKeys(boundClass, held, patch, run, depth);
    const json = tags ?? own.json;
    if (isPlain(json)) union?.type.retag!(self, json, union.scope);
    finishChange(boundClass, self, changed, run, depth);
  }
}
