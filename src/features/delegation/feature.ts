import { decorator } from '../../decorators/dialects.js';
import type { FieldDecorator } from '../../decorators/signatures.js';
import { type Feature, install } from '../../metadata/feature.js';
import type { Declaration } from '../../metadata/store.js';
import { quote } from '../../support/excerpt.js';
import { extra } from '../../support/extra.js';
import { isObject } from '../../support/objects.js';
import type { Callback } from '../../types/public.js';
import { delegate, type Delegated, routesOf } from './delegate.js';

export type DelegateFactory = (
  names: Delegated,
  options?: { fallback?: Callback<[self: unknown]> },
) => FieldDecorator;

/** The members that are forwarded to a field's value. */
const delegatedMembers = extra<Declaration, string[]>();

const delegationFeature: Feature = {
  name: 'delegation',
  order: 80,
  checkField(field, plan, problems) {
    for (const member of delegatedMembers.get(field) ?? []) {
      if (!plan.byKey.has(member)) continue;
      problems.push(`it delegates ${quote(member)}, which is a field. Rename one`);
    }
  },
};

/** Forwards methods and properties to the field's value. */
export const Delegate: DelegateFactory = (names, { fallback } = {}) =>
  decorator({
    name: 'Delegate',
    field(field, withOwner) {
      if (!isObject(names)) {
        field.problems.push("@Delegate needs names. Write @Delegate(['save'])");
        return;
      }
      install(delegationFeature);
      const routes = routesOf(names);
      const locals = routes.map(([local]) => local);
      delegatedMembers.set(field, [...(delegatedMembers.get(field) ?? []), ...locals]);
      withOwner((owner) => delegate(owner, field.key, routes, fallback));
    },
  });
