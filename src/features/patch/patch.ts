import { boundClassOf } from '../../calls/instances.js';
import { aroundRoot, modeFor } from '../../calls/root.js';
import type { Settings } from '../../calls/settings.js';
import type { Mode } from '../../engine/converter.js';
import { AN_OBJECT } from '../../engine/expectation.js';
import { withRememberedNames } from '../../engine/memory.js';
import { FAIL, Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { classOf, type Dict, isPlain } from '../../support/objects.js';
import { resolve } from '../../types/resolve.js';
import { checkDepth } from '../../types/tree-walker.js';
import { caselessPaths, refuseDoubles } from '../ignore-case/doubles.js';
import { withTagsTaken } from '../layout/modes.js';
import type { Position } from '../layout/positions.js';
import { changesIn, isMappedInstance } from '../updates/changes.js';
import { Journal } from './journal.js';
import type { InstanceUse, Merging } from './merge.js';
import { FieldPatcher } from './patch-field.js';
import { patchOtherKeys, refuseCoercedKeys } from './patch-other-keys.js';
import { patchPartial } from './patch-partial.js';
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
    patcher.patchInstance(view, patch, depth, { mode });
    return view;
  };
  try {
    run.finish(aroundRoot(step, 'inflater', mode, type)(patch, run, 0, view));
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

  patchPartial(position: Position, current: Dict, patch: Dict, depth: number): unknown {
    return patchPartial(this, position, current, patch, depth);
  }

  patchInstance(instance: Dict, patch: Dict, depth: number, { mode, tags }: InstanceUse): void {
    const { run } = this;
    const self = this.journal.viewOf(instance);
    const boundClass = bindClass(classOf(self), withTagsTaken(mode, classOf(self), tags));
    const mark = run.issues.length;
    this.journal.save(self, boundClass);
    refuseDoubles(caselessPaths(boundClass, tags), patch, run, depth);
    refuseCoercedKeys(boundClass, self, patch, run, depth);

    const touched = new Set<BoundField>();
    for (const field of boundClass.fields) {
      if (!field.reads || run.shouldStop(patch, depth)) continue;
      if (new FieldPatcher(this, field, self, patch, depth).apply(this.journal)) touched.add(field);
      run.blame(field, depth);
    }
    const changed = { input: patch, fields: touched, mark };
    checkRules(boundClass, self, changed, run, depth);
    patchOtherKeys(this, { boundClass, tags }, self, patch, depth);
    finishChange(boundClass, self, changed, run, depth);
  }
}
