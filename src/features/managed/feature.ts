import { defaults } from '../../calls/settings.js';
import type { Mode } from '../../engine/converter.js';
import { Pending } from '../../engine/pending.js';
import type { FieldAccess, ValueOrigin } from '../../engine/program.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { isComputed } from '../../metadata/backing.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { construct } from '../../metadata/construct.js';
import type { Feature } from '../../metadata/feature.js';
import { optionsOf } from '../../metadata/store.js';
import { quote } from '../../support/excerpt.js';
import type { Dict } from '../../support/objects.js';
import { makeForceCheck } from './force.js';
import { addInspectHook } from './inspect.js';
import type { ManagedField } from './managed-field.js';
import { findManagedField, managedFieldsOf } from './managed-fields.js';
import { interceptField, stopIntercepting } from './plain-new.js';
import { managedFieldByBound } from './reopen.js';
import { isManaged } from './state.js';

/**
 * Intercepts the reads and writes of fields that are lazy, built, validated on write, readonly or
 * watched.
 */
export const managedFeature: Feature = {
  name: 'managed',

  declared(owner, declaration) {
    const [prototype, options] = [owner.prototype as object, optionsOf(owner)];
    if (isManaged(declaration, options)) interceptField(prototype, declaration.key);
    // A legacy field decorator has run before its class's options were known.
    else if (options.accessors === 'none') stopIntercepting(prototype, declaration.key);
  },

  whenDefined(target, key) {
    const managed = findManagedField(target, key);
    if (!managed) return undefined;
    addInspectHook(target.prototype as object);
    return (self) => managed.takeOverDefined(self, defaults.mode, defaults);
  },

  plan({ target, problems }) {
    const { checkWrites, accessors } = optionsOf(target);
    if (checkWrites && accessors === 'none')
      problems.push("checkWrites needs accessors, and it has accessors: 'none'. Keep one");
  },

  checkField({ builder, lazy, backing, default: fallback }, { target, options }, problems) {
    if (builder && fallback !== undefined) {
      problems.push('it has both a default and a builder. Keep one');
    }
    if (typeof builder === 'string' && typeof (target.prototype as Dict)[builder] !== 'function') {
      problems.push(
        `its builder ${quote(builder)} is not a method. Add it, or write @Lazy((self) => …)`,
      );
    }
    if (lazy && options.accessors === 'none') {
      problems.push(
        "a lazy field needs an accessor. Remove @Lazy, or write accessors: 'prototype'",
      );
    }
    if (lazy && isComputed(backing)) {
      problems.push('a getter cannot be lazy. Write a field with @Lazy((self) => …)');
    }
  },

  field(field) {
    const managed = managedFieldsOf(field.plan)[field.declared.index];
    if (!managed) return;
    addInspectHook(field.plan.target.prototype as object);
    managedFieldByBound.set(field, managed);
    field.access = makeManagedAccess(managed, field.mode.plain);
    if (field.declared.lazy) field.defer = makeDeferringStep;
  },

  inflation(inflation, boundClass, { receiver }) {
    const { plan, mode } = boundClass;
    const managed = managedFieldsOf(plan).find(Boolean);
    if (receiver === 'partial' || !managed) return;
    const checkLazy = (plan.options.force || mode.options.force) && makeForceCheck(boundClass);
    // It runs first, so that the rules have inflated values to validate.
    if (checkLazy) inflation.checks.unshift(checkLazy);

    const { plain } = mode;
    const begin = (self: Dict, run: Run) => {
      managed.setPhase(self, plain, run.settings, 'building');
      return self;
    };

    const { fromDraft } = inflation;
    if (!fromDraft) inflation.construct = (run) => begin(construct(plan), run);
    else {
      inflation.fromDraft = (draft, input, run, depth) => {
        const self = fromDraft(draft, input, run, depth);
        return self === FAIL ? FAIL : begin(self, run);
      };
    }
    inflation.completions.push((self, _, run) => {
      managed.setPhase(self, plain, run.settings, 'built');
      return true;
    });
  },
};

/** Makes the `FieldAccess` through which the engine reads and stores a managed field. */
function makeManagedAccess(managed: ManagedField, mode: Mode): FieldAccess {
  const store: FieldAccess['store'] = (self, content, settings) =>
    managed.storeOnInstance(self, mode, settings, content);
  return {
    storesTo: managed.storesTo,
    storeIsSafe: !managed.backing,
    runsCode: true,
    takesOver: true,
    peek: (self) => managed.peek(self),
    given: (self) => managed.getGivenValue(self),
    store,
    replace: store,
  };
}

/** Makes the step that wraps a raw value in a `Pending`, to be inflated on its first read. */
const makeDeferringStep =
  ({ mode }: BoundField, origin: ValueOrigin): Step =>
  (raw, run, depth) =>
    new Pending(raw, run.pathTo(depth), origin === 'input' ? mode : undefined, run.secret);
