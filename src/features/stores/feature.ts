import { type Feature, install } from '../../metadata/feature.js';
import { optionsOf } from '../../metadata/store.js';
import { managedFeature } from '../managed/feature.js';
import { fieldKinds } from '../managed/managed-fields.js';
import { isManaged } from '../managed/state.js';
import { SharedField } from './shared-field.js';
import { addSignal } from './signal.js';

/** Has managed fields work in instances that MobX, Vue or Immer hold. */
export function installStores(): void {
  install(managedFeature);
  fieldKinds.set('stores', (plan, field) =>
    plan.options.accessors === 'prototype' ? undefined : new SharedField(plan, field),
  );
  install(storesFeature);
}

const storesFeature: Feature = {
  name: 'stores',
  order: 75,
  // MobX lists a prototype's keys once, which may be before the class has a plan.
  declared(owner, declaration) {
    if (isManaged(declaration, optionsOf(owner))) {
      addSignal(owner.prototype as object, declaration.key);
    }
  },
};
