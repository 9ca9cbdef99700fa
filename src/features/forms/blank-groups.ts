import type { BoundField } from '../../metadata/bound-field.js';
import { isNullable } from '../../types/nullable.js';
import { flatFields } from '../layout/flatten.js';
import { flattenedClass } from '../layout/modes.js';
import type { Claim } from './claims.js';
import { type Entry, isKeyed } from './entries.js';

// A browser sends every text input, even of an optional address that the user has skipped. So under
// `blanks: 'absent'`, a group whose inputs are all blank counts as one blank.

const isBlank = (entry: Entry): boolean => (isKeyed(entry) ? isBlank(entry.inner) : entry === '');

const maySkip = (field: BoundField) =>
  field.dropsBlanks && (!field.required || isNullable(field.type));

/** Are these the inputs of a nested object that was skipped? */
export const isSkippedObject = ({ field, inner }: Claim): boolean =>
  maySkip(field) && inner.every((entry) => isKeyed(entry) && isBlank(entry));

/** The claims, less those of each flattened class that was skipped. */
export function withoutSkippedFlattened(fields: readonly BoundField[], claims: Claim[]): Claim[] {
  return fields.reduce((kept, field) => {
    const child = flattenedClass.get(field);
    if (!child) return kept;
    const within = flatFields(child.fields);
    const own = kept.filter((claim) => within.includes(claim.field));
    const isSkipped = maySkip(field) && own.every(({ inner }) => inner.every(isBlank));
    if (isSkipped) return kept.filter((claim) => !own.includes(claim));
    return withoutSkippedFlattened(child.fields, kept);
  }, claims);
}
