import type * as transformer from 'class-transformer';
import type { ClassTransformOptions } from 'class-transformer';
import type * as validator from 'class-validator';
import type { ValidationError, ValidatorOptions } from 'class-validator';
import type { Dict } from '../../support/objects.js';
import { ACROSS } from './copy-model.js';
import { INWARD, OUTWARD } from './models.js';
import { unreportedIssues } from './refusals.js';
import { transform } from './transformer.js';
import { Validator } from './validator.js';

type Options = ClassTransformOptions | undefined;

/**
 * As class-transformer's. A class with embody's decorators is inflated by the mapper, so a value of
 * the wrong type for it throws a `MappingError`. Its rules are left to `validate`.
 */
export const plainToInstance = ((type: unknown, plain: unknown, options: Options) =>
  transform(INWARD, plain, options, type)) as typeof transformer.plainToInstance;

/** As class-transformer's. A class with embody's decorators is deflated by the mapper. */
export const instanceToPlain = ((object: unknown, options: Options) =>
  transform(OUTWARD, object, options)) as typeof transformer.instanceToPlain;

/** As class-transformer's: a deep copy. */
export const instanceToInstance = ((object: unknown, options: Options) =>
  transform(ACROSS, object, options)) as typeof transformer.instanceToInstance;

/** The older name of `plainToInstance`. */
export const plainToClass = plainToInstance;

/** The older name of `instanceToPlain`. */
export const classToPlain = instanceToPlain;

/** The older name of `instanceToInstance`. */
export const classToClass = instanceToInstance;

/** As `plainToInstance`, into an existing instance. One with embody's decorators is patched. */
export const plainToClassFromExist = ((existing: unknown, plain: unknown, options: Options) =>
  transform(
    INWARD,
    plain,
    options,
    undefined,
    existing,
  )) as typeof transformer.plainToClassFromExist;

/** As `instanceToPlain`, into an existing object. */
export const classToPlainFromExist = ((object: unknown, existing: unknown, options: Options) =>
  transform(
    OUTWARD,
    object,
    options,
    undefined,
    existing,
  )) as typeof transformer.classToPlainFromExist;

/** As `instanceToInstance`, into an existing instance. */
export const classToClassFromExist = ((object: unknown, existing: unknown, options: Options) =>
  transform(
    ACROSS,
    object,
    options,
    undefined,
    existing,
  )) as typeof transformer.classToClassFromExist;

/** `instanceToPlain`, then `JSON.stringify`. */
export const serialize: typeof transformer.serialize = (object: unknown, options: Options) =>
  JSON.stringify(instanceToPlain(object, options));

/** `JSON.parse`, then `plainToInstance`. */
export const deserialize: typeof transformer.deserialize = (type, text, options) =>
  plainToInstance(type, JSON.parse(text) as unknown, options);

/** As `deserialize`, typed for an array. */
export const deserializeArray = deserialize as typeof transformer.deserializeArray;

/** The name of a schema may come before the object and the options. */
function runValidation(args: unknown[], waits: boolean) {
  const schema = typeof args[0] === 'string' ? (args.shift() as string) : undefined;
  const executor = new Validator(
    args[1] as ValidatorOptions | undefined,
    waits,
    unreportedIssues(args[0]).length > 0,
  );
  const errors: ValidationError[] = [];
  executor.execute(args[0] as Dict, schema, errors);
  return { pending: executor.awaitingPromises, finish: () => executor.finish(args[0], errors) };
}

/** As class-validator's. An instance with embody's decorators has its types checked too. */
export const validate: typeof validator.validate = (...args: unknown[]) => {
  const { pending, finish } = runValidation(args, true);
  return Promise.all(pending).then(finish);
};

/** As `validate`, at once, and without the asynchronous rules. */
export const validateSync: typeof validator.validateSync = (...args: unknown[]) =>
  runValidation(args, false).finish();

/** As `validate`, but rejects with the errors if there are any. */
export const validateOrReject: typeof validator.validateOrReject = async (...args: unknown[]) => {
  const errors = await validate(...(args as [object]));
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- as the original does
  if (errors.length > 0) throw errors;
};
