import { deflate } from '../../calls/deflate.js';
import { defaults } from '../../calls/settings.js';
import { problemsAt } from '../../catalog/check-options.js';
import { announceField, flexible, isBare } from '../../decorators/dialects.js';
import type { ModelFactory } from '../../decorators/signatures.js';
import { install } from '../../metadata/feature.js';
import { allRecords } from '../../metadata/store.js';
import { define } from '../../support/objects.js';
import { writesItself } from '../stringify/feature.js';
import { modelFeature } from './feature.js';

function toJSON(this: object): unknown {
  return deflate(this, undefined, defaults);
}

/** Gives a class options, and a `toJSON()` that writes its mapped form. */
export const Model = /* @__PURE__ */ flexible(
  (options: object = {}) => ({
    name: 'Model',
    class(record, target) {
      install(modelFeature);
      record.options = { ...record.options, ...options };
      record.problems.push(...problemsAt('model', options));
      if (!writesItself(target)) define(target.prototype as object, 'toJSON', toJSON);
      for (const { fields } of allRecords(target)) {
        for (const field of fields.values()) announceField(target, field);
      }
    },
  }),
  (args) => typeof args[0] === 'function' || isBare(args),
) as ModelFactory;
