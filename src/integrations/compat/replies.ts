import type { ClassTransformOptions } from 'class-transformer';
import { DefinitionError } from '../../support/errors.js';
import { type Class, type Dict, hasFields } from '../../support/objects.js';
import { isNarrowing } from './exposure.js';
import { fieldSettings } from './model-settings.js';
import { INWARD, isModel, keepingModels, modelToPlain, OUTWARD } from './models.js';
import { transform } from './transformer.js';
import { isWrapper, writeWrapper } from './wrappers.js';

/** A plain row has the names of properties, and is no JSON to inflate. */
const KEEPING_ROWS = keepingModels(INWARD);

/** Writes one object of a reply as NestJS's serializer does. `fillOptions` are for a `type`'s instance. */
export function replyToPlain(
  value: unknown,
  options: ClassTransformOptions & { type?: unknown },
  fillOptions: ClassTransformOptions | undefined,
): unknown {
  const { type } = options;
  if (isModel(type) && hasFields(value)) {
    return isWrapper(value, type)
      ? wrapperToPlain(value, type, options)
      : modelToPlain(type, value, options);
  }
  const needsFilling = typeof type === 'function' && !(value instanceof type);
  return transform(
    OUTWARD,
    needsFilling ? transform(KEEPING_ROWS, value, fillOptions, type) : value,
    options,
  );
}

function wrapperToPlain(wrapper: Dict, model: Class, options: ClassTransformOptions): unknown {
  if (isNarrowing(options)) {
    throw new DefinitionError(
      `The reply is a wrapper, and no ${model.name}. Under excludeExtraneousValues or excludeAll none of it may be sent. Give the wrapper a class, and name that as the type`,
    );
  }
  return writeWrapper(wrapper, model, fieldSettings(options).mode, {
    row: (row) => modelToPlain(model, row, options),
    rest: (rest) => transform(OUTWARD, rest, options),
  });
}
