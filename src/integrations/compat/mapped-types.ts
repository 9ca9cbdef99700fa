import type { Feature } from '../../metadata/feature.js';
import { allRecords, lineage } from '../../metadata/store.js';
import { type Class, classOf } from '../../support/objects.js';

/**
 * The class with embody's decorators that `target` was derived from by NestJS's `OmitType` or its
 * kin. They keep no link to it but one: their constructor makes an instance of it, and lists that
 * instance's properties to copy them. So one is constructed, while that listing is watched.
 */
export function modelBehind(target: Class): Class | undefined {
  const [eldest] = lineage(target);
  if (!eldest || !sourceOf(eldest).includes('inheritPropertyInitializers')) return undefined;
  const sources: Class[] = [];
  const { getOwnPropertyNames } = Object;
  Reflect.set(Object, 'getOwnPropertyNames', (instance: object) => {
    sources.push(classOf(instance));
    return getOwnPropertyNames(instance);
  });
  try {
    Reflect.construct(eldest, []);
  } finally {
    Reflect.set(Object, 'getOwnPropertyNames', getOwnPropertyNames);
  }
  return sources.find((source) => allRecords(source).length > 0);
}

const sourceOf = (target: Class) => Function.prototype.toString.call(target);

/** Those helpers copy none of embody's decorators, so fields would be lost, and secrets shown. */
export const mappedTypesGuard: Feature = {
  name: 'mapped types guard',
  plan({ target, problems }) {
    const model = modelBehind(target);
    if (!model) return;
    problems.push(
      `a mapped type from NestJS drops embody's decorators of ${model.name}. ` +
        "Import OmitType, PickType, PartialType or IntersectionType from 'embody'",
    );
  },
};
