import { noSuchOption } from '../../catalog/check-options.js';
import { defineClass } from '../../features/define-class/define-class.js';
import { Mapper } from '../../mapper/mapper.js';
import type { Issue, Path } from '../../support/errors.js';
import { type Dict, mapValues } from '../../support/objects.js';
import type { Infer, TypeLike } from '../../types/public.js';
import { ADD_COERCE } from '../../types/scalars.js';

/** Notes a mistake at a path within what is being read. */
export type Report = (message: string, ...path: Path) => void;

export const within =
  (report: Report, ...keys: Path): Report =>
  (message, ...path) =>
    report(message, ...keys, ...path);

/** A schema file has no decorators to add. */
export const withoutAdvice = ({ message }: Issue) => message.replace(`; ${ADD_COERCE.text}`, '');

export type Syntax<F> = { [K in keyof F]?: Infer<F[K]> };

/** Reads a map of options with embody itself, and gives those that are right. */
export function makeOptionsReader<F extends Record<string, TypeLike>>(
  options: F,
  usual?: string[],
) {
  const optional = mapValues(options, (type) => ({ type, optional: true }));
  const type = defineClass('Member', optional as F, { unknownKeys: 'error' });

  return (given: Dict, report: Report): Syntax<F> => {
    const result = Mapper.tryFromJSON(type, given, { maxIssues: Infinity });
    const right = { ...given };
    for (const issue of result.ok ? [] : result.error.issues) {
      const { path, code } = issue;
      const unknown = noSuchOption(String(path[0]), Object.keys(options), usual);
      report(code === 'unknown_key' ? unknown : withoutAdvice(issue), ...path);
      delete right[path[0]!];
    }
    return right as Syntax<F>;
  };
}
