import type { Mode, Reader, Scope } from '../engine/converter.js';
import { locate } from '../engine/program.js';
import { cached } from '../support/cache.js';
import {
  type AnyCase,
  getAt,
  inCase,
  innerKeys,
  type KeyPath,
  putAt,
  takesKey,
} from '../support/key-paths.js';
import type { Class, Dict } from '../support/objects.js';
import { same } from '../support/same.js';
import type { BoundClass } from './bound-class.js';
import type { BoundField } from './bound-field.js';
import { planOf } from './make-plan.js';

declare module '../engine/converter.js' {
  interface Converter {
    /** The owners of its keys, for a type that reads an object and is no class. */
    keyTable?(scope: Scope): KeyTable;
  }
}

/** What reads one key of a JSON object. */
export type KeyOwner =
  /** A field, whose whole value lies under the key. */
  | { kind: 'field'; field: BoundField }
  /** A flattened or a `rest` field, whose value has the key among its own. */
  | { kind: 'spread'; field: BoundField }
  /** Nested names start with the key. */
  | { kind: 'nested'; keys: KeyTable }
  /** The member of a tagged union, which lies under the key. */
  | { kind: 'content'; reader: Reader }
  | { kind: 'tag' }
  /** A field that a derived class has left out. */
  | { kind: 'withheld' };

/** A name, and what it is the name of. */
export type KeyEntry = readonly [name: KeyPath, owner: KeyOwner];

/** The owner of each key of one JSON object. Aliases and letter case are settled here, in constant time. */
export class KeyTable {
  private readonly owners = new Map<string | number, KeyOwner>();
  /** By folded key, for the names that are read in any letter case. */
  private readonly caseless = new Map<string, KeyOwner>();
  private readonly anyCase: AnyCase | undefined;

  /** Where two entries have one key, the earlier owns it. `rest` owns each key that none has. */
  constructor(
    readonly entries: readonly KeyEntry[],
    private readonly rest?: KeyOwner,
  ) {
    this.anyCase = entries.find(([name]) => name.anyCase)?.[0].anyCase;
    for (const [name, owner] of entries) {
      const key = name[0]!;
      const earlier = this.namedOwnerOf(key);
      const named = earlier ?? (name.length > 1 ? this.nestedUnder(key) : owner);
      if (!earlier) this.owners.set(key, named);
      // Of two members of a flattened union that have one key, only the later may read it in any case.
      const folded = typeof key === 'string' && name.anyCase?.fold(key);
      if (typeof folded === 'string' && !this.caseless.has(folded))
        this.caseless.set(folded, named);
    }
  }

  /** True if the keys are indexes, so that the table is that of an array. */
  get isForArray(): boolean {
    return typeof this.entries[0]?.[0][0] === 'number';
  }

  ownerOf(key: string | number): KeyOwner | undefined {
    return this.namedOwnerOf(key) ?? this.rest;
  }

  /** Each key as it is declared, with its owner. */
  declared(): [key: string | number, owner: KeyOwner][] {
    return [...this.owners];
  }

  /** The names of this kind of owner, at any depth of nested names. */
  namesOf(kind: KeyOwner['kind']): KeyPath[] {
    return this.entries.flatMap(([name, owner]) => (owner.kind === kind ? [name] : []));
  }

  /** The name of the content, if the table is that of an envelope. */
  get contentName(): KeyPath | undefined {
    return this.namesOf('content')[0];
  }

  /** The fields that have a name here, and the `rest` field. */
  fields(): BoundField[] {
    const owners = [...this.entries.map(([, owner]) => owner), this.rest];
    return [...new Set(owners.flatMap((owner) => (owner && 'field' in owner ? owner.field : [])))];
  }

  /** A copy of `json` that has each value under the key, or the alias, that `model` has for it. */
  spelledLike(json: Dict, model: Dict): Dict {
    const spellings = new Map(Object.keys(model).map((key) => [this.idOf(key), key]));
    const spell = (key: string) => spellings.get(this.idOf(key)) ?? key;
    const copy = Object.fromEntries(Object.entries(json).map(([key, item]) => [spell(key), item]));
    for (const field of this.aliasedFields()) {
      const [from, to] = [locate(field, copy), locate(field, model)];
      const value = getAt(copy, from);
      if (value === undefined || getAt(model, to) === undefined || same(from, to)) continue;
      putAt(copy, from, undefined);
      putAt(copy, to, value);
    }
    return copy;
  }

  /** An alias is a key of the outermost object, so the table of a nested name has none. */
  private aliasedFields(): Set<BoundField> {
    const isAlias = (name: KeyPath, { names }: BoundField) => names.indexOf(name) > 0;
    return new Set(
      this.entries.flatMap(([name, owner]) =>
        owner.kind === 'field' && isAlias(name, owner.field) ? owner.field : [],
      ),
    );
  }

  /** The same text for all the spellings of one key. */
  private idOf(key: string): string {
    const folded = this.anyCase?.fold(key);
    return folded !== undefined && this.caseless.has(folded) ? folded : key;
  }

  private namedOwnerOf(key: string | number): KeyOwner | undefined {
    const { owners, caseless, anyCase } = this;
    return owners.get(key) ?? (anyCase && caseless.get(anyCase.fold(String(key))));
  }

  private nestedUnder(key: string | number): KeyOwner {
    const within = this.entries.filter(
      ([name]) => name.length > 1 && takesKey(name, key as string),
    );
    const keys = new KeyTable(within.map(([name, owner]) => [innerKeys(name), owner]));
    return { kind: 'nested', keys };
  }
}

/** The mode for a class under tags, which its `rest` must not take, and which may lie within a field. */
export function withTagsTaken(mode: Mode, target: Class, tags: Scope['tags'] = []): Mode {
  if (tags.length === 0 || mode.options.takenKeys) return mode;
  const matters =
    tags.some(({ length }) => length > 1) || planOf(target).fields.some(({ rest }) => rest);
  return matters ? mode.with({ takenKeys: tags }) : mode;
}

const tables = new WeakMap<BoundClass, Map<string, KeyTable>>();

/** The table of a class, in whose object these tags lie too. */
export function keyTableOf(
  boundClass: BoundClass,
  tags: Scope['tags'] = boundClass.mode.options.takenKeys ?? [],
): KeyTable {
  const byTags = cached(tables, boundClass, () => new Map<string, KeyTable>());
  return cached(byTags, JSON.stringify(tags), () => makeTable(boundClass, tags));
}

function makeTable({ fields, withheld, anyCase }: BoundClass, tags: readonly KeyPath[]): KeyTable {
  const known = fields.filter(({ mapped, reads }) => mapped || reads);
  const claims = known.flatMap(claimsOf).sort((a, b) => b.priority - a.priority);
  const rest = known.find(({ names: [name] }) => name!.spread && !name!.spread.names);
  return new KeyTable(
    [
      ...claims.map(({ entry }) => entry),
      ...tags.map((tag): KeyEntry => [inCase(tag, anyCase), { kind: 'tag' }]),
      ...withheld.map((name): KeyEntry => [name, { kind: 'withheld' }]),
    ],
    rest && { kind: 'spread', field: rest },
  );
}

/** Two fields may share a key. It is then the one's that is written, or else the one's that is read. */
function claimsOf(field: BoundField): { entry: KeyEntry; priority: number }[] {
  const priority = field.writes ? 2 : Number(field.reads);
  const { spread } = field.names[0]!;
  if (!spread)
    return field.names.map((name) => ({ entry: [name, { kind: 'field', field }], priority }));
  // A flattened field has the whole of each key that one of its names starts with.
  return (spread.names ?? []).map(({ keys, isUsed }) => ({
    entry: [inCase(keys.slice(0, 1), keys.anyCase), { kind: 'spread', field }],
    priority: isUsed ? priority : 0,
  }));
}
