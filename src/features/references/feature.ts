import { cachedByType, holdsReference, type Converter, type Mode } from '../../engine/converter.js';
import { postponer } from '../../engine/postponed.js';
import type { AfterStep, ValueOrigin } from '../../engine/program.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { isArgument } from '../../metadata/arguments.js';
import { isComputed } from '../../metadata/backing.js';
import type { BoundField } from '../../metadata/bound-field.js';
import type { Feature } from '../../metadata/feature.js';
import { typesIn } from '../../metadata/find-field.js';
import { cached } from '../../support/cache.js';
import type { Class } from '../../support/objects.js';
import { resolve, unknownType } from '../../types/resolve.js';
import { LateWork, type LinkedRoot, Linker, linkers } from './linker.js';
import { areRelated, findReferenceProblems } from './problems.js';
import { isInGraph, listReferencesInType } from './reference.js';

/** Links a document's references once all of it is inflated. Rules and hooks run after that. */
export const referencesFeature: Feature = {
  name: 'references',

  checkField(field, plan, problems) {
    const type = resolve(field.type ?? unknownType);
    problems.push(...findReferenceProblems(type));
    if (isComputed(field.backing) && isArgument(plan, field) && holdsReference(type))
      problems.push(
        'a reference is linked after the constructor has run. Give this getter a setter',
      );
  },

  field(field) {
    const { defer } = field;
    if (defer)
      field.defer = (source, origin) =>
        inflateEagerlyWhileLinking(source, origin, defer(source, origin));
  },

  inflation(inflation, { target, mode }) {
    if (!leadsToReferences(target, mode)) return;
    // A check that reads only the input need not wait for linking.
    inflation.checks = inflation.checks.map((step) =>
      step.readsOnlyInput ? step : postponeUntilLinked(step),
    );
    inflation.completions = inflation.completions.map((step) => postponeUntilLinked(step, true));
  },

  root(step, direction, mode, type) {
    const root = direction === 'inflater' && linkedRootOf(type, mode);
    return root && root.references.length > 0 ? wrapWithLinker(step, root) : step;
  },
};

/** True if an instance of the class may contain a reference, at any depth. */
const leadsToReferences = (target: Class, mode: Mode): boolean =>
  linkedRootOf(resolve(target), mode).references.length > 0;

/**
 * Wraps a lazy field's deferring step so that, while a document is being linked, a value that may
 * contain references is inflated at once. By a later read, the document's ids would be gone.
 */
function inflateEagerlyWhileLinking(field: BoundField, origin: ValueOrigin, defer: Step): Step {
  if (listReferencesInType(field.type, field.mode).length === 0) return defer;
  return (raw, run, depth, self, input) => {
    const step = raw !== undefined && linkers.get(run) ? field.inflaterFor(origin) : defer;
    return step(raw, run, depth, self, input);
  };
}

/**
 * Wraps a step so that it runs after linking, or at once if no document is being linked. With
 * `needsNoIssue`, the postponed step is skipped if the run has any issue by then.
 */
function postponeUntilLinked(step: AfterStep, needsNoIssue = false): AfterStep {
  return (self, input, run, depth, mark) => {
    if (!linkers.get(run)) return step(self, input, run, depth, mark);
    const work = () => {
      const count = run.issues.length;
      if (count === 0 || !needsNoIssue) step(self, input, run, depth, count);
    };
    run.tasks.push(new LateWork(run, depth, work));
    return true;
  };
}

const linkedRootOf = /* @__PURE__ */ cachedByType(makeLinkedRoot);

function makeLinkedRoot(type: Converter, mode: Mode): LinkedRoot {
  const references = listReferencesInType(type, mode);
  const isTarget = ({ target }: Converter) =>
    !!target && references.some((reference) => areRelated(reference.target, target));
  const answers = new WeakMap<BoundField, boolean>();
  const holdsTargets = (field: BoundField) =>
    cached(answers, field, () => [...typesIn(field.type, mode, isInGraph)].some(isTarget));
  return { type, mode, references, holdsTargets };
}

/**
 * Wraps a root step so that it links the result's references, and then runs the postponed work. If
 * either fails, the links made in an existing instance are undone.
 */
function wrapWithLinker(step: Step, root: LinkedRoot): Step {
  return (value, run, depth, changed) => {
    const linker = new Linker(root, run);
    if (changed) linker.takeSnapshot(changed, depth);
    linkers.set(run, linker);
    postponer.set(run, (target, at, work) => {
      const waits = leadsToReferences(target, root.mode);
      if (waits) run.tasks.push(new LateWork(run, at, work));
      return waits;
    });
    const result = step(value, run, depth, changed);
    linkers.set(run, undefined);
    postponer.set(run, undefined);
    if (run.issues.length > 0) return FAIL;

    const linked = linker.link(result, depth);
    if (run.issues.length === 0) resumeLateWork(run, depth);
    if (run.issues.length === 0) return linked;
    linker.undo();
    return FAIL;
  };
}

/** Runs the work that was postponed until linking, unless the run has reached a limit. */
function resumeLateWork(run: Run, depth: number): void {
  for (const task of run.tasks.slice()) {
    if (task instanceof LateWork && !run.shouldStop(undefined, depth)) task.resume();
  }
}
