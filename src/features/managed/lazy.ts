import { flexible } from '../../decorators/dialects.js';
import type { ClaimingDecorator, FieldDecorator } from '../../decorators/signatures.js';
import type { Claiming } from '../../decorators/type-checks.js';
import { install } from '../../metadata/feature.js';
import type { Builder } from '../../metadata/store.js';
import type { IfStrict } from '../../types/strictness.js';
import { managedFeature } from './feature.js';

export type LazyDecorator = FieldDecorator & {
  <Name extends string>(
    method: Name,
  ): IfStrict<ClaimingDecorator<unknown, Claiming<{ builder: Name }>>, FieldDecorator>;
  (builder?: Builder): FieldDecorator;
};

/** Keeps the raw value until its first read. With a builder, also builds an absent value then. */
export const Lazy = /* @__PURE__ */ flexible((builder?: Builder) => ({
  name: 'Lazy',
  field(field) {
    install(managedFeature);
    field.mapped = true;
    field.lazy = true;
    if (!builder) return;
    if (typeof builder === 'string' || typeof builder === 'function') field.builder = builder;
    else field.problems.push("a builder must be a function or a method's name");
  },
})) as LazyDecorator;
