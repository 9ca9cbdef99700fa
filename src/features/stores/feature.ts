import type { Feature } from '../../metadata/feature.js';
import type { Plan } from '../../metadata/plan.js';
import { optionsOf } from '../../metadata/store.js';
import { DefinitionError } from '../../support/errors.js';
import { messageOf } from '../../support/excerpt.js';
import { managedFeature } from '../managed/feature.js';
import { isManaged } from '../managed/state.js';
import { SharedField } from './shared-field.js';
import { addSignal } from './signal.js';

/**
 * If the error came from MobX rejecting a managed field, returns one that says how to fix that.
 * Otherwise returns the same error.
 */
function addMobXRemedy(error: unknown, { name }: Plan): unknown {
  const { cause } = error as Error;
  if (!/^\[MobX\].*(getter\/setter|Field not found)/.test(messageOf(cause))) return error;
  const remedy = 'Write makeAutoObservable(this), which observes lazy and coerced fields too';
  return new DefinitionError(`new ${name}() threw (${messageOf(cause)}). ${remedy}`, { cause });
}

/** Makes managed fields work in instances that MobX, Vue or Immer hold. */
export const storesFeature: Feature = {
  name: 'stores',
  requires: [managedFeature],

  manage: (plan, field) =>
    plan.options.accessors === 'prototype' ? undefined : new SharedField(plan, field),

  inflation(inflation, { plan }) {
    const { construct } = inflation;
    if (!construct || plan.options.accessors === 'prototype') return;
    inflation.construct = (run) => {
      try {
        return construct(run);
      } catch (error) {
        throw addMobXRemedy(error, plan);
      }
    };
  },

  // MobX lists a prototype's keys once, which may be before the class has a plan.
  declared(owner, declaration) {
    if (isManaged(declaration, optionsOf(owner))) {
      addSignal(owner.prototype as object, declaration.key);
    }
  },
};
