import { descriptionOf } from '../../metadata/description.js';
import { cached } from '../../support/cache.js';
import { docComment } from '../source/text.js';
import { describeSubject, type Setting } from './describe.js';
import { typeFrom } from './from-schema.js';
import { type Helper, HELPERS } from './helpers.js';
import type { Node, Side, Subject } from './nodes.js';
import { asPatch } from './patches.js';
import { type Names, TypePrinter } from './print.js';
import { classOfType } from './subjects.js';
import { withNamedValues } from './values.js';

const SIDES: Side[] = ['Json', 'Input', 'Props', 'Patch'];

/** The named types of one file: those of each subject, and all that they refer to. */
export class Declarations {
  private readonly helpers = new Set<string>();
  private readonly instances = new Map<Subject, string>();
  private readonly types = new Map<string, Node>();
  /** The names that have been referred to, and may not be declared yet. `node` is a part of a type. */
  private readonly wanted = new Map<string, { subject: Subject; side: Side; node?: Node }>();
  private readonly recursive = new Map<Node, string>();
  private readonly partStems = new Map<Subject, string[]>();

  constructor(private readonly setting: Setting) {}

  /** The source of each declaration. Those of one subject come together, in a fixed order. */
  printTypes(): string[] {
    const blocks = new Map<Subject, string[][]>();
    const printed = new Set<string>();
    for (const subject of this.setting.subjects) {
      for (const side of this.sidesOf(subject)) this.want(subject, side);
      // Printing one may want others, which the iterator then visits too.
      for (const [name, { subject: owner, side, node }] of this.wanted) {
        this.wanted.delete(name);
        if (printed.has(name)) continue;
        printed.add(name);
        const bySide = cached(blocks, owner, () => SIDES.map(() => []));
        bySide[SIDES.indexOf(side)]!.push(this.declaration(name, owner, side, node));
      }
    }
    return [...this.setting.subjects].flatMap((subject) => blocks.get(subject)!.flat());
  }

  /** The name for the type of an export's instances or values, which `printHelpers` then declares. */
  instanceOf(subject: Subject): string {
    const name = subject.stem + (classOfType(subject.type) ? 'Instance' : 'Value');
    this.instances.set(subject, name);
    return name;
  }

  /** True if a declaration needs this export to be imported. */
  imports(subject: Subject): boolean {
    return this.instances.has(subject);
  }

  /** The source of the types that are not exported: those that the others have asked for. */
  printHelpers(): string[] {
    const aliases = [...this.setting.subjects]
      .filter((subject) => this.imports(subject))
      .map((subject) => `type ${this.instances.get(subject)} = Infer<${subject.exported}>;`);
    const helpers = Object.entries(HELPERS).filter(([name]) => this.helpers.has(name));
    return [aliases.join('\n'), ...helpers.map(([, helper]) => helper)];
  }

  /** The types that a subject gets even if nothing refers to them. */
  private sidesOf({ type }: Subject): Side[] {
    if (!classOfType(type)) return ['Json', 'Input'];
    return SIDES.filter((side) => side !== 'Props' || !this.setting.standalone);
  }

  private want(subject: Subject, side: Side): string {
    const name = subject.stem + side;
    this.wanted.set(name, { subject, side });
    return name;
  }

  private declaration(name: string, subject: Subject, side: Side, part?: Node): string {
    const printer = new TypePrinter(this.namesWithin(subject, side), {
      readonlyLists: side === 'Props' || (side === 'Patch' && !this.setting.standalone),
      takesUndefined: side === 'Props',
    });
    const target = classOfType(subject.type);
    const description = !part && target && descriptionOf(target);
    return (
      docComment({ comment: description ? [description] : [] }) +
      printer.declaration(name, part ?? this.typeOf(subject, side))
    );
  }

  private namesWithin(owner: Subject, side: Side): Names {
    const resolve = (node: Node): Node =>
      node.kind === 'reference' ? resolve(this.typeOf(node.subject, node.side)) : node;
    const nameRecursive = (node: Node) => {
      const name = this.newPartName(owner, side);
      this.wanted.set(name, { subject: owner, side, node });
      return name;
    };
    return {
      resolve,
      reference: (subject, itsSide) => this.want(subject, itsSide),
      instance: (subject) => this.instanceOf(subject),
      helper: (name: Helper) => (this.helpers.add(name), name),
      recursive: (node) => cached(this.recursive, node, () => nameRecursive(node)),
    };
  }

  /** The parts of a subject's sides share their stems. */
  private newPartName(owner: Subject, side: Side): string {
    const stems = cached(this.partStems, owner, () => []);
    const taken = new Set(this.recursive.values());
    const free = stems.find((stem) => !taken.has(stem + side));
    if (!free) stems.push(this.setting.subjects.newStem(`${owner.stem}Part`));
    return (free ?? stems.at(-1)!) + side;
  }

  private typeOf(subject: Subject, side: Side): Node {
    return cached(this.types, subject.stem + side, () => {
      // A class that is exported under several names is written out once.
      const first = classOfType(subject.type) && this.setting.subjects.find(subject.type);
      if (first && first !== subject) return { kind: 'reference', subject: first, side };
      const whole = typeFrom(describeSubject(subject, side, this.setting), side !== 'Patch');
      return withNamedValues(side === 'Patch' ? asPatch(whole) : whole, subject);
    });
  }
}
