import { BoundField } from '../../metadata/bound-field.js';
import type { Feature } from '../../metadata/feature.js';
import { type Declaration, optionsOf } from '../../metadata/store.js';
import { listOf } from '../../support/excerpt.js';
import type { KeyPath, Spread } from '../../support/key-paths.js';
import { type Dict, get, put } from '../../support/objects.js';
import { compileLoader } from './compile.js';
import { contentFieldOf, inheritCoerceOption, isInJSON } from './content.js';
import { bindTransparentType, transparentType } from './types.js';

/**
 * Implements `transparent`: a class whose JSON is that of its one field. Other code sees a codec.
 */
export const transparentFeature: Feature = {
  name: 'transparent',
  services: { transparentType },

  plan({ target, declarations, problems }) {
    if (optionsOf(target).transparent)
      problems.push(...findTransparentProblems([...declarations.values()]));
  },

  field(field) {
    if (field.declared !== contentFieldOf(field.plan)) return;
    field.names = field.jsonNames = [makeKeylessName(field)];
    inheritCoerceOption(field);
  },

  classType: (type, plan) =>
    contentFieldOf(plan) && type.members ? bindTransparentType(type, plan) : undefined,
};

/** Options that concern a JSON key or its absence. They are refused, since the field has no key. */
const OPTIONS_OF_A_KEY = [
  'name',
  'aliases',
  'optional',
  'groups',
  'flatten',
  'rest',
  'lazy',
] as const;

/**
 * Returns a message if the class does not have exactly one field, or for each option it cannot
 * take.
 */
function findTransparentProblems(declarations: Declaration[]): string[] {
  const fields = declarations.filter(isInJSON);
  if (fields.length !== 1) {
    const found = fields.length === 0 ? 'none' : listOf(fields.map(({ key }) => key));
    return [
      `transparent takes a class with one field, and it has ${found}. Mark any other @Transient`,
    ];
  }
  const field = fields[0]!;
  const given = [
    ...OPTIONS_OF_A_KEY.filter((name) => field[name]),
    ...(['input', 'output'] as const).filter((name) => field[name] === false),
  ];
  return given.map(
    (name) =>
      `${field.key}: it is all of the class's JSON, so it takes no ${name}. Put that on the field that holds the class`,
  );
}

/**
 * Makes a field name that adds nothing to a path. It reads the value under `key` in the temporary
 * object that the inflater wraps it in.
 */
function makeKeylessName({ key, mode }: BoundField): KeyPath {
  const spread: Spread = {
    names: undefined,
    keys: () => [key],
    takes: () => true,
    get: (holder) => get(holder, key) as Dict | undefined,
    put: (holder, value) => put(holder, key, value),
    compileGet: () => compileLoader(key, mode),
  };
  return Object.assign([], { spread });
}
