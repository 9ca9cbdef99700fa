import { quote } from '../support/excerpt.js';
import type { OptionSite, OptionTable } from './option.js';
import { OPTIONS } from './tables.js';

/** A message offers these, in this order, and any other only to someone who nearly wrote it. */
export const USUAL_OPTIONS: Record<OptionSite, string[]> = {
  field: ['name', 'aliases', 'optional', 'nullable', 'default', 'input', 'output', 'groups', 'readonly', 'onChange', 'rules', 'meta'],
  model: ['naming', 'unknownKeys', 'coerce', 'checkWrites', 'accessors', 'create', 'after'],
  call: ['naming', 'unknownKeys', 'coerce', 'lossless', 'groups', 'whitelist', 'context', 'compile', 'onWarning', 'maxDepth', 'maxIssues', 'maxBytes'],
}; // prettier-ignore

export const isNearMiss = (given: string, name: string) =>
  name.startsWith(given.slice(0, 3).toLowerCase());

export function noSuchOption(given: string, known: string[], usual = known): string {
  const offered = new Set([...usual, ...known.filter((name) => isNearMiss(given, name))]);
  return `there is no option ${quote(given)}. Write one of ${[...offered].join(', ')}`;
}

/** A misspelt `output` would leak a secret, so options are checked even where no compiler looks. */
export function optionProblems(options: object, table: OptionTable, usual?: string[]): string[] {
  return Object.entries(options).flatMap(([name, value]: [string, unknown]) => {
    if (!Object.hasOwn(table, name)) return noSuchOption(name, Object.keys(table), usual);
    const wanted = value !== undefined && table[name]!.check?.(value);
    return wanted ? `the option ${name} must be ${wanted}` : [];
  });
}

/** The same for the options of a field, a class or a call. `own` are those that just one call has. */
export const problemsAt = (site: OptionSite, options: object, own: OptionTable = {}): string[] =>
  optionProblems(options, { ...OPTIONS[site], ...own }, [
    ...USUAL_OPTIONS[site],
    ...Object.keys(own),
  ]);
