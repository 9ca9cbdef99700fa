import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { refuse } from '../../support/errors.js';
import { quote } from '../../support/excerpt.js';
import { flatFields } from './flatten.js';
import { flattenedClass } from './modes.js';

/** Which of a class's fields has each key of its object. */
export class KeyOwners {
  private readonly owners = new Map<string, Claim>();

  /** Refuses the class if a flattened field has a key that another field has too. */
  constructor({ fields, name }: BoundClass) {
    const problems = new Set<string>();
    for (const claim of fields.flatMap(claimsOf)) {
      const earlier = this.owners.get(claim.key);
      if (!earlier?.isUsed) this.owners.set(claim.key, claim);
      else if (clash(earlier, claim)) problems.add(clashMessage(earlier, claim));
    }
    refuse(name, [...problems]);
  }

  get(key: string): BoundField | undefined {
    return this.owners.get(key)?.field;
  }

  keysOf(field: BoundField): string[] {
    return [...this.owners.keys()].filter((key) => this.get(key) === field);
  }
}

interface Claim {
  key: string;
  field: BoundField;
  /** A field that this mode neither reads nor writes still has its key, unless another needs it. */
  isUsed: boolean;
}

const isUsed = ({ reads, writes }: BoundField) => reads || writes;

function claimsOf(field: BoundField): Claim[] {
  if (field.declared.rest) return [];
  return flatFields([field])
    .filter(({ mapped, reads }) => mapped || reads)
    .flatMap((inner) =>
      inner.jsonNames.map(([key]) => ({
        key: key as string,
        field,
        isUsed: isUsed(field) && isUsed(inner),
      })),
    );
}

/** Other fields may share a key, as nested names do. Their class has checked that. */
const clash = (a: Claim, b: Claim) =>
  b.isUsed && a.field !== b.field && [a, b].some(({ field }) => flattenedClass.get(field));

const clashMessage = (earlier: Claim, { field, key }: Claim) =>
  `${field.key}: it shares the JSON key ${quote(key)} with ${quote(earlier.field.key)}. Write a prefix, as in flatten: 'home_'`;
