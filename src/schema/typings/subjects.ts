import type { Converter } from '../../engine/converter.js';
import { cached } from '../../support/cache.js';
import type { Class } from '../../support/objects.js';
import { isWholeClass } from '../../types/classes.js';
import { namer, pascalCase } from '../names.js';
import type { Subject } from './nodes.js';

/** A class or a type that a module exports. */
export interface Export {
  type: Converter;
  /** Names for its types, the best first. */
  titles: string[];
  /** The source of its own type, such as `typeof models.User`. */
  exported: string;
}

/** The class that a type stands for, transparent or not. A partial class is another type. */
export const classOfType = (type: Converter): Class | undefined =>
  isWholeClass(type) ? type.target : type.transparent;

/** What tells a type from others. A feature may have copied its converter, but not what that holds. */
function identityOf(type: Converter): object {
  return classOfType(type) ?? type.parts ?? type.values ?? type;
}

const stemFor = (title: string) =>
  /^[a-z_$][\w$]*$/i.test(title) ? title : pascalCase(title) || 'Unnamed';

/** The classes and types that have names in one file. Iterating it also visits those added meanwhile. */
export class Subjects {
  private readonly all = new Set<Subject>();
  private readonly byIdentity = new Map<object, Subject>();
  private readonly partials = new Map<object, Subject>();
  private readonly names = namer();

  [Symbol.iterator]() {
    return this.all.values();
  }

  /** A stem that nothing else in the file has. */
  newStem(...titles: string[]): string {
    return this.names(...titles.map(stemFor));
  }

  /** Of several exports of one type, the first gives the name by which other types refer to it. */
  addExport({ type, titles, exported }: Export): Subject {
    const subject = this.add(type, titles, exported);
    cached(this.byIdentity, identityOf(type), () => subject);
    return subject;
  }

  find(type: Converter): Subject | undefined {
    return this.byIdentity.get(identityOf(type));
  }

  /** The subject for a type, if a module exports it. */
  findExport(type: Converter): Subject | undefined {
    const subject = this.find(type);
    return subject?.exported ? subject : undefined;
  }

  /** The subject for a type that another reaches. `title` names it, unless it has a name. */
  reach(type: Converter, title: string): Subject {
    const make = () => this.add(type, [title]);
    if (type.partial) return this.find(type) ?? cached(this.partials, type.target!, make);
    return cached(this.byIdentity, identityOf(type), make);
  }

  private add(type: Converter, titles: string[], exported?: string): Subject {
    const subject = { type, stem: this.newStem(...titles), exported };
    this.all.add(subject);
    return subject;
  }
}
