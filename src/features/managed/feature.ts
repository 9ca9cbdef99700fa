import type { Mode } from '../../engine/converter.js';
import { Pending } from '../../engine/pending.js';
import type { FieldAccess } from '../../engine/program.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { isComputed } from '../../metadata/backing.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { construct } from '../../metadata/construct.js';
import type { Feature } from '../../metadata/feature.js';
import { optionsOf } from '../../metadata/store.js';
import { quote } from '../../support/excerpt.js';
import type { Dict } from '../../support/objects.js';
import { showFields } from './inspect.js';
import { type ManagedField, managedFieldsOf } from './managed-field.js';
import { intercept, stateOf, takeOver } from './plain-new.js';
import { givenValue, isManaged, peekField, states } from './state.js';

/** Fields whose reads and writes go through embody: lazy, built, checked, readonly or watched. */
export const managedFeature: Feature = {
  name: 'managed',
  order: 70,

  declared(owner, declaration) {
    if (isManaged(declaration, optionsOf(owner))) {
      intercept(owner.prototype as object, declaration.key);
    }
  },

  defined: (self, key) => !!takeOver(self, key),

  checkField({ builder, lazy, backing, default: fallback }, { target }, problems) {
    if (builder && fallback !== undefined) {
      problems.push('it has both a default and a builder. Keep one');
    }
    if (typeof builder === 'string' && typeof (target.prototype as Dict)[builder] !== 'function') {
      problems.push(
        `its builder ${quote(builder)} is not a method. Add it, or write @Lazy((self) => …)`,
      );
    }
    if (lazy && isComputed(backing)) {
      problems.push('a getter cannot be lazy. Write a field with @Lazy((self) => …)');
    }
  },

  field(field) {
    const managed = managedFieldsOf(field.plan)[field.declared.index];
    if (!managed) return;
    showFields(field.plan.target.prototype as object);
    field.access = accessOf(managed, field.mode.plain);
    if (field.declared.lazy) field.defer = (source) => deferral(source, field.mode);
  },

  inflation(inflation, { plan, mode }, { receiver }) {
    if (receiver === 'partial' || !managedFieldsOf(plan).some(Boolean)) return;

    function begin(self: Dict, { settings }: Run): Dict {
      const origin = { mode: mode.plain, settings };
      Object.assign(stateOf(self, plan, origin), origin, { phase: 'building' });
      return self;
    }

    const { fromDraft } = inflation;
    if (!fromDraft) inflation.construct = (run) => begin(construct(plan), run);
    else {
      inflation.fromDraft = (draft, input, run, depth) => {
        const self = fromDraft(draft, input, run, depth);
        return self === FAIL ? FAIL : begin(self, run);
      };
    }
    inflation.completions.push((self) => {
      states.get(self)!.phase = 'built';
      return true;
    });
  },
};

function accessOf(managed: ManagedField, mode: Mode): FieldAccess {
  const { plan, field } = managed;
  const store: FieldAccess['store'] = (self, content, settings) =>
    managed.store(stateOf(self, plan, { mode, settings }), content);
  return {
    runsCode: true,
    takesOver: true,
    peek: (self) => peekField(self, field),
    given: (self) => givenValue(self, field),
    store,
    replace: store,
  };
}

/** Keeps a raw value for its first read. The mode option `eager` has given values checked at once. */
function deferral(source: BoundField, { options }: Mode): Step {
  const keep: Step = (raw, run, depth) =>
    new Pending(raw, run.path.slice(0, depth), source.mode, run.secret);
  if (!options.eager) return keep;
  return (raw, run, depth, self, input) =>
    (raw === undefined ? keep : source.step('inflater'))(raw, run, depth, self, input);
}
