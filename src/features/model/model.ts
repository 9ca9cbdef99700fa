import { deflate } from '../../calls/deflate.js';
import { defaults } from '../../calls/settings.js';
import type { ModelOptions } from '../../catalog/catalog.js';
import { problemsAt } from '../../catalog/check-options.js';
import { announceField, flexible, isBare } from '../../decorators/dialects.js';
import type { ModelFactory } from '../../decorators/signatures.js';
import { services } from '../../engine/services.js';
import { afterNextInstall, install } from '../../metadata/feature.js';
import { allRecords } from '../../metadata/store.js';
import { type Class, define, type Dict, isPlain } from '../../support/objects.js';
import { hasCustomToJSON } from '../stringify/feature.js';
import type { ArgsFactory } from './args-signature.js';
import { modelFeature } from './feature.js';

/** The `toJSON()` method that `@Model` adds: deflates the instance with the default options. */
function modelToJSON(this: object): unknown {
  return deflate(this, undefined, defaults);
}

/** Declares the fields of a table in `args`, as soon as the feature for that is installed. */
function declareArgumentsWhenReady(target: Class, table: Dict): void {
  if (services.declareArguments) services.declareArguments(target, table);
  else afterNextInstall(() => declareArgumentsWhenReady(target, table));
}

/** Gives a class options, and a `toJSON()` that writes its mapped form. */
export const Model = /* @__PURE__ */ flexible(
  (options: ModelOptions = {}) => ({
    name: 'Model',
    class(record, target) {
      install(modelFeature);
      record.options = { ...record.options, ...options };
      record.problems.push(...problemsAt('model', options));
      if (isPlain(options.args)) declareArgumentsWhenReady(target, options.args);
      if (!hasCustomToJSON(target)) define(target.prototype as object, 'toJSON', modelToJSON);
      for (const { fields } of allRecords(target)) {
        for (const field of fields.values()) announceField(target, field);
      }
    },
  }),
  (args) => typeof args[0] === 'function' || isBare(args),
) as ArgsFactory & ModelFactory;
