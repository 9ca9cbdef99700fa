import * as transformer from 'class-transformer';
import * as validator from 'class-validator';
import { entriesOf } from '../../support/entries.js';
import {
  type Dict,
  hasFields,
  isArray,
  isMap,
  isObject,
  isSet,
  prototypeOf,
} from '../../support/objects.js';
import { isModel, OUTWARD } from '../compat/models.js';
import { transform } from '../compat/transformer.js';

// A pipe or an interceptor may be given another package in place of either library.

export const isClassTransformer = (given: object): boolean =>
  (given as Dict).classToPlain === transformer.classToPlain;

export const isClassValidator = (given: object): boolean =>
  (given as Dict).validate === validator.validate;

/** A value with each model's instance written already, for a package that knows nothing of models. */
export function withModelsWritten(
  root: unknown,
  options: transformer.ClassTransformOptions,
): unknown {
  const ancestors = new Set<unknown>();

  function visit(value: unknown): unknown {
    if (!isObject(value) || ancestors.has(value)) return value;
    if (isModel(value.constructor)) return transform(OUTWARD, value, options);
    const entries = [...(entriesOf(value) ?? (hasFields(value) ? Object.entries(value) : []))];
    ancestors.add(value);
    const written = entries.map(([key, item]) => [key, visit(item)] as const);
    ancestors.delete(value);
    return written.some(([, item], index) => item !== entries[index]![1])
      ? rebuilt(value, written)
      : value;
  }

  return visit(root);
}

function rebuilt(original: object, entries: (readonly [string | number, unknown])[]): unknown {
  if (isMap(original)) return new Map(entries);
  if (isArray(original) || isSet(original)) return entries.map(([, item]) => item);
  return Object.setPrototypeOf(Object.fromEntries(entries), prototypeOf(original));
}
