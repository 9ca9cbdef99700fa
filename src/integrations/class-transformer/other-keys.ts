import type { Run } from '../../engine/run.js';
import { isUnlisted } from '../../features/rules/sent-keys.js';
import { keyPolicyOf, makeClassKeyHandler } from '../../features/unknown-keys/handler.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { construct, sampleOf } from '../../metadata/construct.js';
import { type Dict, get, put } from '../../support/objects.js';
import { same } from '../../support/same.js';

/**
 * An instance that a `@Transform` made with `plainToInstance` has every key of its JSON. This does
 * with those what inflation would have: drops them under `whitelist`, or reports them.
 */
export function handleOtherKeys(self: Dict, boundClass: BoundClass, run: Run, depth: number): void {
  const { plan, fields, mode } = boundClass;
  // Only the mapper can have made such an instance, so its other keys are its constructor's.
  if (plan.options.args) return;
  const sample = sampleOf(plan);
  const others = Object.keys(self).filter((key) => !plan.byKey.has(key));
  const policy = keyPolicyOf(boundClass);
  if (policy === 'error' || policy === 'warn') {
    const sent = others.filter((key) => !same(self[key], get(sample, key)));
    const input = Object.fromEntries(sent.map((key) => [key, self[key]]));
    makeClassKeyHandler(boundClass, policy)?.(input, run, depth);
  }
  if (!plan.options.whitelist && !mode.options.whitelist) return;
  const unlisted = fields.filter((field) => isUnlisted.get(field)).map(({ key }) => key);
  for (const key of [...others, ...unlisted]) {
    if (Object.hasOwn(sample, key)) put(self, key, get(construct(plan), key));
    else delete self[key];
  }
}
