import type { ClassTransformOptions } from 'class-transformer';
import { deflate } from '../../calls/deflate.js';
import { perform } from '../../calls/perform.js';
import { rootInflater, rootOf } from '../../calls/root.js';
import type { MapperOptions } from '../../catalog/catalog.js';
import type { Step } from '../../engine/step.js';
import { applyPatch } from '../../features/patch/patch.js';
import { ruleTiming } from '../../features/rules/deferred.js';
import { declaredRules } from '../../features/rules/rules.js';
import type { Feature } from '../../metadata/feature.js';
import { planOf } from '../../metadata/make-plan.js';
import { allRecords } from '../../metadata/store.js';
import type { Class, Dict } from '../../support/objects.js';
import { modelBehind } from './mapped-types.js';
import { fieldSettings } from './model-settings.js';

// A model is a class with embody's decorators. The mapper maps it, wherever it is met.

let known = new WeakMap<object, boolean>();

/** A static initializer may use its class before legacy decorators have made that a model. */
export const lateModelsFeature: Feature = {
  name: 'late models',
  declared() {
    known = new WeakMap();
  },
};

/** A mapped type of a model counts too, so that the mapper gets to refuse it. */
export function isModel(type: unknown): type is Class {
  if (typeof type !== 'function') return false;
  let answer = known.get(type);
  if (answer === undefined) {
    answer = allRecords(type as Class).length > 0 || !!modelBehind(type as Class);
    known.set(type, answer);
  }
  return answer;
}

/** What the mapper would go by: embody's decorators or any rule, only fields, or nothing at all. */
export function checksOf(type: Class): 'checks' | 'fields' | 'none' {
  const { mapped, fields } = planOf(type);
  if (!mapped) return 'none';
  return isModel(type) || fields.some((field) => declaredRules.get(field)) ? 'checks' : 'fields';
}

/** What becomes of a model's value in one direction. */
export type ModelMapping = (
  model: Class,
  value: Dict,
  options: ClassTransformOptions,
  existing?: unknown,
) => unknown;

/** Checks types, and leaves rules to `validate`, which has their groups and can wait for them. */
export function inflateModel(
  model: Class,
  value: Dict,
  options: ClassTransformOptions,
  own?: MapperOptions,
): unknown {
  const settings = fieldSettings(options, own);
  const inflate = rootInflater(rootOf(model, settings.mode));
  const withoutRules: Step = (json, run, depth) => {
    ruleTiming.set(run, 'dropped');
    return inflate(json, run, depth);
  };
  return perform(withoutRules, value, settings);
}

export const modelToInstance: ModelMapping = (model, value, options, existing) =>
  existing instanceof model
    ? applyPatch(existing, value, fieldSettings(options))
    : inflateModel(model, value, options);

export const modelToPlain: ModelMapping = (model, value, options, existing) => {
  const json = deflate(value, { type: model }, fieldSettings(options));
  return existing ? Object.assign(existing, json) : json;
};
