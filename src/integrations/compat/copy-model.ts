import { TransformationType } from 'class-transformer';
import { inflateByKey } from '../../calls/inflate.js';
import { InstanceWalker } from '../../calls/instance-walker.js';
import type { Settings } from '../../calls/settings.js';
import { Run } from '../../engine/run.js';
import { cloneInstance } from '../../features/clone/clone.js';
import { removeValue } from '../../features/edits/finish.js';
import { bindClass } from '../../metadata/bind.js';
import { isInGroups } from '../../metadata/visibility.js';
import { type Dict, put } from '../../support/objects.js';
import { opaque } from '../../types/stand-ins.js';
import { fieldSettings } from './model-settings.js';
import type { ModelMapping, TransformDirection } from './models.js';

/** A deep copy without the fields of other groups, as class-transformer makes it. */
const modelToCopy: ModelMapping = (model, value, options, existing) => {
  const settings = fieldSettings(options);
  const copy =
    value instanceof model
      ? copyInGroups(value, settings)
      : inflateByKey<Dict>(model, { ...value }, settings);
  if (!existing) return copy;
  // A field may live on the prototype, where `Object.assign` does not look.
  const { fields } = bindClass(model, settings.mode);
  const given = fields.filter(
    ({ computed, access }) => !computed && access.given(copy) !== undefined,
  );
  const keys = new Set([...Object.keys(copy), ...given.map(({ key }) => key)]);
  for (const key of keys) put(existing as Dict, key, copy[key]);
  return existing;
};

export const ACROSS: TransformDirection = {
  direction: TransformationType.CLASS_TO_CLASS,
  mapModel: modelToCopy,
};

function copyInGroups(original: Dict, settings: Settings): Dict {
  const { mode } = settings;
  const copy = cloneInstance(original, undefined, settings);
  const run = new Run(settings);
  const walker = new InstanceWalker(run, {
    field(field, content, { self, depth }, walkContent) {
      if (isInGroups(field.declared, mode.options.groups)) walkContent();
      else if (content !== undefined) removeValue(field, self, {}, run, depth);
    },
  });
  return run.finish(walker.walk(opaque, copy, mode, 0));
}
