import { listOf, quote } from '../support/excerpt.js';
import { type Dict, isArray } from '../support/objects.js';
import { hasFeature } from './feature.js';
import { type Naming, namingOf, namings } from './naming.js';

/** A message suggests these only to someone who nearly wrote one, which keeps its list short. */
const RARE_OPTIONS = [
  'omitNull',
  'exact',
  'secret',
  'flatten',
  'rest',
  'ruleGroups',
  'cycles',
  'description',
  'example',
  'deprecated',
];

export const FIELD_OPTIONS = [
  ...['name', 'aliases', 'optional', 'nullable', 'default', 'input', 'output', 'groups'],
  ...['readonly', 'onChange', 'rules', 'meta', 'description', 'example', 'deprecated'],
  ...['secret', 'flatten', 'rest'],
];

export const MODEL_OPTIONS = [
  'naming',
  'unknownKeys',
  'coerce',
  'checkWrites',
  'accessors',
  'create',
  'after',
  'description',
];

/** The options of a call that shape its steps, and so make up its mode: all of these but `context`. */
export const MODE_OPTIONS = [
  'naming',
  'unknownKeys',
  'coerce',
  'lossless',
  'groups',
  'whitelist',
  'context',
  'compile',
  'ruleGroups',
  'cycles',
  'omitNull',
  'exact',
] as const;

export const CALL_OPTIONS = [...MODE_OPTIONS, 'onWarning', 'maxDepth', 'maxIssues', 'maxBytes'];

/** Gives what the value should have been, if it is wrong. */
type Check = (value: unknown) => string | false;

const array: Check = (value) => !isArray(value) && 'an array';
const callable: Check = (value) => typeof value !== 'function' && 'a function';
const limit: Check = (value) => !((value as number) >= 1) && '1 or more';
const oneOf =
  (...values: string[]): Check =>
  (value) =>
    !values.includes(value as string) && `one of ${listOf(values)}`;

const CHECKS: Record<string, Check | undefined> = {
  naming: (value) =>
    typeof namingOf(value as Naming) !== 'function' &&
    `a function or one of ${listOf(Object.keys(namings))}`,
  unknownKeys: oneOf('ignore', 'warn', 'error', 'keep'),
  accessors: oneOf('instance', 'prototype'),
  aliases: array,
  groups: array,
  ruleGroups: array,
  cycles: oneOf('error', 'omit'),
  rules: array,
  onChange: callable,
  onWarning: callable,
  create: callable,
  after: callable,
  maxDepth: limit,
  maxIssues: limit,
  maxBytes: limit,
};

export const isNearMiss = (given: string, name: string) =>
  name.startsWith(given.slice(0, 3).toLowerCase());

export function noSuchOption(given: string, known: readonly string[]): string {
  const offered = known.filter((name) => !RARE_OPTIONS.includes(name) || isNearMiss(given, name));
  return `there is no option ${quote(given)}. Write one of ${offered.join(', ')}`;
}

/** A misspelt `output` would leak a secret, so options are checked even where no compiler looks. */
export function optionProblems(options: object, known: readonly string[]): string[] {
  return Object.entries(options).flatMap(([name, value]: [string, unknown]) => {
    if (!known.includes(name)) return noSuchOption(name, known);
    const wanted = value !== undefined && CHECKS[name]?.(value);
    return wanted ? `the option ${name} must be ${wanted}` : [];
  });
}

/** The feature that each of these options needs. `embody/mini/NAME` brings it. */
const NEEDS: Record<string, string> = {
  coerce: 'coercion',
  readonly: 'managed',
  onChange: 'managed',
  checkWrites: 'managed',
  accessors: 'prototype',
  unknownKeys: 'unknown-keys',
  lossless: 'lossless',
  cycles: 'cycles',
  flatten: 'layout',
  rest: 'layout',
  omitNull: 'output',
  exact: 'output',
};

/** An option is never ignored, so one whose feature is not in the bundle is a mistake. */
export function missingFeatures(options: object): string[] {
  const problems = [];
  for (const name in options) {
    const feature = NEEDS[name];
    const value = (options as Dict)[name];
    if (!feature || !value || value === 'ignore' || value === 'instance' || hasFeature(feature))
      continue;
    problems.push(`the option ${name} needs a feature. Add import 'embody/mini/${feature}'`);
  }
  return problems;
}
