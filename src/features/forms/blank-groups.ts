import type { BoundField } from '../../metadata/bound-field.js';
import { isNullable } from '../../types/nullable.js';
import { flatFields } from '../layout/flatten.js';
import { flattenedClass } from '../layout/modes.js';
import type { Claim } from './claims.js';
import { type Entry, isKeyedEntry } from './entries.js';

// A browser sends every text input, even of an optional address that the user has skipped. So under
// `blanks: 'absent'`, a group whose inputs are all blank counts as one blank.

const isBlankEntry = (entry: Entry): boolean =>
  isKeyedEntry(entry) ? isBlankEntry(entry.inner) : entry === '';

/** True if the field drops blanks, and may be absent or null. */
const mayBeSkipped = (field: BoundField) =>
  field.dropsBlanks && (!field.required || isNullable(field.type));

/** True if the claim is for a nested object that may be skipped, and whose inputs are all blank. */
export const isSkippedObject = ({ field, inner }: Claim): boolean =>
  mayBeSkipped(field) && inner.every((entry) => isKeyedEntry(entry) && isBlankEntry(entry));

/** Removes the claims of each flattened class that may be skipped, and whose inputs are all blank. */
export function withoutSkippedFlattened(fields: readonly BoundField[], claims: Claim[]): Claim[] {
  return fields.reduce((kept, field) => {
    const child = flattenedClass.get(field);
    if (!child) return kept;
    const within = flatFields(child.fields);
    const own = kept.filter((claim) => within.includes(claim.field));
    const isSkipped = mayBeSkipped(field) && own.every(({ inner }) => inner.every(isBlankEntry));
    if (isSkipped) return kept.filter((claim) => !own.includes(claim));
    return withoutSkippedFlattened(child.fields, kept);
  }, claims);
}
