import type { Mode } from '../../engine/converter.js';
import { type BoundClass, inputNamesOf } from '../../metadata/bound-class.js';
import type { Feature } from '../../metadata/feature.js';
import type { Plan } from '../../metadata/plan.js';
import { refuse } from '../../support/errors.js';
import { quote } from '../../support/excerpt.js';
import { inCase, type KeyPath } from '../../support/key-paths.js';
import { ANY_CASE, fold } from './any-case.js';
import { refuseDoubles } from './doubles.js';
import { inflaterBySpelling, isGuarded } from './spellings.js';

/**
 * The `ignoreCase` option: marks a class's names as case-insensitive, which every key lookup obeys.
 */
export const ignoreCaseFeature: Feature = {
  name: 'ignore-case',
  services: { refuseDoubles },

  field(field) {
    if (ignoresCase(field.plan, field.mode))
      field.names = field.jsonNames = field.jsonNames.map((keys) => inCase(keys, ANY_CASE));
  },

  bound(boundClass) {
    if (!ignoresCase(boundClass.plan, boundClass.mode)) return;
    boundClass.anyCase = ANY_CASE;
    refuse(boundClass.name, findCaseClashes(boundClass));
  },

  inflation({ checks }, boundClass, { tags }) {
    const paths = inputNamesOf(boundClass, tags).filter(
      (keys) => keys.anyCase && !isGuarded(boundClass, keys),
    );
    if (paths.length > 0)
      checks.push((_, input, run, depth) => refuseDoubles(paths, input, run, depth));
  },

  inflater: (boundClass, { tags }, make) =>
    boundClass.anyCase && inflaterBySpelling(boundClass, tags, make),
};

/**
 * True if the class reads keys in any letter case. Its own option wins over the call's, but a
 * flattened class ignores case whenever its owner does.
 */
function ignoresCase(plan: Plan, { options }: Mode): boolean {
  if (options.byKey) return false;
  return !!(options.ownerIgnoresCase || (plan.options.ignoreCase ?? options.ignoreCase));
}

/** Returns a problem for each field whose JSON name differs from another's only in letter case. */
function findCaseClashes({ fields }: BoundClass): string[] {
  const seen = new Map<string, { spelling: string; key: string }>();
  const problems = new Set<string>();
  for (const { key, names } of fields.filter(({ mapped }) => mapped)) {
    for (const spelling of names.flatMap(pathPrefixesOf)) {
      const earlier = seen.get(fold(spelling)) ?? { spelling, key };
      seen.set(fold(spelling), earlier);
      if (earlier.spelling === spelling || earlier.key === key) continue;
      problems.add(
        `${key}: its JSON key differs from that of ${quote(earlier.key)} only in letter case. Write @Model({ ignoreCase: false })`,
      );
    }
  }
  return [...problems];
}

/** Returns each prefix of a key path, joined into a string. */
const pathPrefixesOf = (keys: KeyPath): string[] =>
  keys.map((_, index) => keys.slice(0, index + 1).join('\0'));
