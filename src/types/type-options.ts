import { optionProblems } from '../catalog/check-options.js';
import type { OptionTable } from '../catalog/option.js';
import type { Converter } from '../engine/converter.js';
import { isObject } from '../support/objects.js';
import { invalid } from './stand-ins.js';

/** The invalid type that stands for `name`, if one of its options has a wrong name or value. */
export function invalidOptions(
  name: string,
  options: unknown,
  table: OptionTable,
): Converter | undefined {
  const given = options ?? {};
  const problems = isObject(given)
    ? optionProblems(given, table)
    : ['its options must be an object'];
  return problems.length > 0 ? invalid(`${name}: ${problems.join('; ')}`) : undefined;
}
