import { optionProblems } from '../../catalog/check-options.js';
import { mustBeFunction } from '../../catalog/option.js';
import { decorator } from '../../decorators/dialects.js';
import type { FieldDecorator } from '../../decorators/signatures.js';
import { type Feature, install } from '../../metadata/feature.js';
import type { Declaration } from '../../metadata/store.js';
import type { Callback } from '../../support/callback.js';
import { quote } from '../../support/excerpt.js';
import { extra } from '../../support/extra.js';
import { type Class, isObject } from '../../support/objects.js';
import { defineForwarders, type Delegated, forwardingsOf } from './delegate.js';

export type DelegateFactory = (
  names: Delegated,
  options?: {
    /** Gives the object to forward to while the field is not set. */
    fallback?: Callback<[self: unknown]>;
  },
) => FieldDecorator;

/** One `@Delegate`. */
interface Delegation {
  /** The members that are forwarded to the field's value. */
  members: string[];
  /** Defines the forwarding members on a class. */
  addTo(owner: Class): void;
}

const delegations = extra<Declaration, Delegation[]>();

/** Defines a field's `@Delegate` members on `owner`, a derived class that has a copy of the field. */
export function addDelegates(owner: Class, field: Declaration): void {
  for (const { addTo } of delegations.get(field) ?? []) addTo(owner);
}

const delegationFeature: Feature = {
  name: 'delegation',
  checkField(field, plan, problems) {
    for (const member of delegations.get(field)?.flatMap(({ members }) => members) ?? []) {
      if (!plan.byKey.has(member)) continue;
      problems.push(`it delegates ${quote(member)}, which is a field. Rename one`);
    }
  },
};

/** Forwards methods and properties to the field's value. */
export const Delegate: DelegateFactory = (names, options = {}) =>
  decorator({
    name: 'Delegate',
    field(field, withOwner) {
      if (!isObject(names)) {
        field.problems.push("@Delegate needs names. Write @Delegate(['save'])");
        return;
      }
      field.problems.push(...optionProblems(options, { fallback: { check: mustBeFunction } }));
      install(delegationFeature);
      const forwardings = forwardingsOf(names);
      const members = forwardings.map(([local]) => local);
      const addTo = (owner: Class) =>
        defineForwarders(owner, field.key, forwardings, options.fallback);
      delegations.set(field, [...(delegations.get(field) ?? []), { members, addTo }]);
      withOwner(addTo);
    },
  });
