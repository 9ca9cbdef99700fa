import { type ClassTransformOptions, TransformationType } from 'class-transformer';
import { deflate } from '../../calls/deflate.js';
import type { MapperOptions } from '../../catalog/catalog.js';
import { applyPatch } from '../../features/patch/patch.js';
import { declaredRules } from '../../features/rules/rules.js';
import type { Feature } from '../../metadata/feature.js';
import { planOf } from '../../metadata/make-plan.js';
import { allRecords, optionsOf } from '../../metadata/store.js';
import type { Class, Dict } from '../../support/objects.js';
import { fieldSettings, writingSettings } from './model-settings.js';
import { inflateForValidation, inflateWithoutRules } from './origins.js';

// A model is a class with embody's decorators. The mapper maps it, wherever it is met.

let known = new WeakMap<object, boolean>();

/** A static initializer may use its class before legacy decorators have made that a model. */
export const lateModelsFeature: Feature = {
  name: 'late models',
  declared() {
    known = new WeakMap();
  },
};

export function isModel(type: unknown): type is Class {
  if (typeof type !== 'function') return false;
  let answer = known.get(type);
  if (answer === undefined) {
    answer = allRecords(type as Class).length > 0;
    known.set(type, answer);
  }
  return answer;
}

/** True if the class's JSON is that of its one field, as an id's is. */
export const isTransparent = (type: Class): boolean => !!optionsOf(type).transparent;

/** What the mapper would go by: embody's decorators or any rule, only fields, or nothing at all. */
export function modelKindOf(type: Class): 'checks' | 'fields' | 'none' {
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

/** What becomes of the models that one call meets. */
export interface TransformDirection {
  direction: TransformationType;
  mapModel: ModelMapping;
  /** The result goes to `validate`, which reports what was refused. Otherwise the call throws that. */
  isValidatedLater?: boolean;
}

const modelToInstance: ModelMapping = (model, value, options, existing) =>
  existing instanceof model
    ? applyPatch(existing, value, fieldSettings(options))
    : inflateWithoutRules(model, value, fieldSettings(options));

export const modelToPlain: ModelMapping = (model, value, options, existing) => {
  const json = deflate(value, { type: model }, writingSettings(options));
  return existing ? Object.assign(existing, json) : json;
};

export const INWARD: TransformDirection = {
  direction: TransformationType.PLAIN_TO_CLASS,
  mapModel: modelToInstance,
};

export const OUTWARD: TransformDirection = {
  direction: TransformationType.CLASS_TO_PLAIN,
  mapModel: modelToPlain,
};

/** For a caller that goes on to validate, and answers only that with a 400. */
export const inwardToValidate = (own?: () => MapperOptions): TransformDirection => ({
  ...INWARD,
  mapModel: (model, value, options) =>
    inflateForValidation(model, value, fieldSettings(options, own?.())),
  isValidatedLater: true,
});

/** Leaves each model's value as it is. */
export const keepingModels = ({ direction }: TransformDirection): TransformDirection => ({
  direction,
  mapModel: (_, value) => value,
});
