import { type Check, mustBeString, type OptionTable } from '../../catalog/option.js';
import { isArray, isPlain } from '../../support/objects.js';

export interface ArgsOptions {
  /**
   * The fields that the constructor takes, in order: the names of decorated fields or, for parameter
   * properties, fields as `defineClass` takes them.
   */
  args?: readonly string[] | Readonly<Record<string, unknown>>;
}

const mustBeNamesOrTable: Check = (value) =>
  !isPlain(value) &&
  (!isArray(value) || value.some(mustBeString)) &&
  "a list of fields' names, or an object of fields";

const model: OptionTable<ArgsOptions> = { args: { check: mustBeNamesOrTable } };

export const argsOptions = { model };
