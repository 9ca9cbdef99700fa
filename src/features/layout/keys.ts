import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { refuse } from '../../support/errors.js';
import { quote } from '../../support/excerpt.js';
import { type KeyPath, takesKey } from '../../support/key-paths.js';
import { flatNames } from './flatten.js';
import { isFlattened } from './modes.js';

/** Which of a class's fields has each key of its object. */
export class KeyOwners {
  private readonly owners = new Map<string, Claim>();
  /** The claims that also hold for a key in another letter case. */
  private readonly caseless: Claim[] = [];

  /** Refuses the class if a flattened field has a key that another field has too. */
  constructor({ fields, name }: BoundClass) {
    const problems = new Set<string>();
    for (const claim of fields.flatMap(claimsOf)) {
      const earlier = this.claimOn(claim.key) ?? this.rivalOf(claim);
      if (claim.keys.anyCase) this.caseless.push(claim);
      if (!earlier?.isUsed || (earlier.key !== claim.key && !clash(earlier, claim)))
        this.owners.set(claim.key, claim);
      else if (clash(earlier, claim)) problems.add(clashMessage(earlier, claim));
    }
    refuse(name, [...problems]);
  }

  get(key: string): BoundField | undefined {
    return this.claimOn(key)?.field;
  }

  keysOf(field: BoundField): string[] {
    return [...this.owners.keys()].filter((key) => this.get(key) === field);
  }

  private claimOn(key: string): Claim | undefined {
    return this.owners.get(key) ?? this.caseless.find(({ keys }) => takesKey(keys, key));
  }

  private rivalOf({ keys }: Claim): Claim | undefined {
    return keys.anyCase && [...this.owners.values()].find(({ key }) => takesKey(keys, key));
  }
}

interface Claim {
  /** The first of `keys`. */
  key: string;
  keys: KeyPath;
  field: BoundField;
  /** A field that this mode neither reads nor writes still has its key, unless another needs it. */
  isUsed: boolean;
}

const isUsed = ({ reads, writes }: BoundField) => reads || writes;

const claimsOf = (field: BoundField): Claim[] =>
  flatNames(field).map(({ keys, field: inner }) => ({
    key: keys[0] as string,
    keys,
    field,
    isUsed: isUsed(field) && isUsed(inner),
  }));

/** Other fields may share a key, as nested names do. Their class has checked that. */
const clash = (a: Claim, b: Claim) =>
  b.isUsed && a.field !== b.field && [a, b].some(({ field }) => isFlattened(field));

const clashMessage = (earlier: Claim, { field, key }: Claim) =>
  `${field.key}: it shares the JSON key ${quote(key)} with ${quote(earlier.field.key)}. Write a prefix, as in flatten: 'home_'`;
