import { namer, pascalCase } from '../names.js';
import type { Declaration } from '../source/nodes.js';
import type { Site } from './context.js';
import { RESERVED } from './globals.js';

/** A longer title is a description. */
const MAX_TITLE = 60;

/** A long chain of owners would make each name longer than the last. */
const MAX_PREFIX = 70;

/** Words for a part that say nothing without their owner's name. */
const VAGUE = /^(Item|Value|Variant|\d.*)$/;

/** `HTTPError` and `URL` are, but `PET_STORE` and `ADDRESS` are not. */
const isPascalCase = (text: string) => /^(?=.*[a-z]|.{1,5}$)[A-Z][A-Za-z\d]*$/.test(text);

const identifier = (text: string) => (isPascalCase(text) ? text : pascalCase(text.slice(0, 200)));

export const titleOf = (title: unknown): string =>
  typeof title === 'string' && title.length <= MAX_TITLE ? title : '';

/** Names declarations: those of named schemas at once, and the others when all their uses are known. */
export class DeclarationNames {
  private readonly nameFor = namer((name) => RESERVED.has(name));
  private readonly unnamed = new Map<Declaration, { title: string; sites: Site[] }>();
  private readonly reserved = new Map<object, string>();

  /** Gives the document's own schemas first pick, and among them those that need no change. */
  reserve(wanted: Map<object, string>): void {
    const isKept = (name: string) => Number(isPascalCase(name) && !RESERVED.has(name));
    for (const [schema, name] of [...wanted].sort(([, a], [, b]) => isKept(b) - isKept(a))) {
      this.reserved.set(schema, this.claim(name));
    }
  }

  /** The name for a schema that the document calls `wanted`. */
  of(schema: object, wanted: string): string {
    return this.reserved.get(schema) ?? this.claim(wanted);
  }

  /** The free name that is nearest to `wanted`. */
  claim(wanted: string): string {
    const name = identifier(wanted) || 'Schema';
    return RESERVED.has(name) ? this.nameFor(`${name}Model`) : this.nameFor(name);
  }

  /** Notes a use of a declaration that may have no name yet. */
  use(declaration: Declaration, site: Site, title = ''): void {
    if (declaration.name) return;
    if (!this.unnamed.has(declaration)) this.unnamed.set(declaration, { title, sites: [] });
    this.unnamed.get(declaration)!.sites.push(site);
  }

  /** Names those of `declarations` that have no name: by their title, or by where they are used. */
  finish(declarations: Set<Declaration>): void {
    // In the order of first use, so that an owner has its name before its parts.
    for (const [declaration, { title, sites }] of this.unnamed) {
      if (!declarations.has(declaration)) continue;
      const { owner, word } = sites.find((site) => site.owner.name) ?? sites[0]!;
      // One that many classes share is not named after one of them.
      const isShared =
        sites.some((site) => site.owner !== owner && site.owner !== declaration) &&
        !VAGUE.test(word);
      const prefix = owner.name.length > MAX_PREFIX ? '' : owner.name;
      const qualified = identifier(prefix + (word || 'Value'));
      declaration.name = this.nameFor(identifier(title), isShared ? word : '', qualified);
    }
  }
}
