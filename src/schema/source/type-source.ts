import { between, call, type Code, list } from './layout.js';
import {
  type Check,
  type Declaration,
  declarationsIn,
  type EnumNode,
  type TaggedNode,
  type TypeNode,
} from './nodes.js';
import { printLiteral, propertyKey } from './text.js';

/** What some checks expect, with words that repeat said once: "a length of at least 1 and at most 2". */
const expectedBy = (checks: Check[]) =>
  checks
    .map(({ expected }) => expected)
    .join(' and ')
    .replace(/^(a length of at least \d+ and) a length of/, '$1');

/** Types for an open enum's other values, which do not swallow the listed ones. */
const anyOfKinds = ({ values }: EnumNode) =>
  ['string', 'number', 'boolean']
    .filter((kind) => values.some((value) => typeof value === kind))
    .map((kind) => (kind === 'boolean' ? kind : `(${kind} & {})`));

/** Writes types, as values and as TypeScript's, at one point of a module. */
export class TypeSource {
  /** What stands above this point. */
  readonly defined = new Set<Declaration>();
  /** The names that the module takes from embody. */
  readonly imports = new Set<string>();

  use(name: string): string {
    this.imports.add(name);
    return name;
  }

  value(type: TypeNode): Code {
    switch (type.kind) {
      case 'class':
      case 'alias':
        return this.reference(type);
      case 'scalar':
        for (const name of type.scalar.code.match(/\bt(?=\.)|TypeLike|^(?:Blob|File)/g) ?? [])
          this.use(name);
        return type.scalar.code;
      case 'array':
        return list('[]', [this.value(type.of)]);
      case 'record':
      case 'nullable':
        return this.make(type.kind, this.value(type.of));
      case 'tuple':
      case 'union':
        return this.make(type.kind, ...type.members.map((member) => this.value(member)));
      case 'checked': {
        const test = `(value) => ${type.checks.map(({ test }) => test).join(' && ')}`;
        return this.make(
          'refine',
          this.value(type.of),
          test,
          printLiteral(expectedBy(type.checks)),
        );
      }
      case 'enum':
        return this.enumValue(type);
      case 'tagged':
        return this.taggedValue(type);
    }
  }

  /** A call of a member of `t`. */
  make(name: string, ...args: Code[]): Code {
    return call(`${this.use('t')}.${name}`, ...args);
  }

  private reference(declaration: Declaration): string {
    return this.defined.has(declaration) ? declaration.name : `() => ${declaration.name}`;
  }

  private enumValue({ values, open }: EnumNode): Code {
    if (values.length === 1 && !open) return this.make('literal', printLiteral(values[0]!));
    const options = open ? ['{ open: true }'] : [];
    return this.make('enum', list('[]', values.map(printLiteral)), ...options);
  }

  private taggedValue({ key, cases, fallback }: TaggedNode): Code {
    const areText = cases.every(([tag]) => typeof tag === 'string');
    const entries = cases.map(([tag, target]) => {
      const value = this.value(target);
      if (!areText) return list('[]', [printLiteral(tag), value]);
      return tag === value ? value : between(`${propertyKey(String(tag))}: `, value);
    });
    const options = fallback ? [`{ fallback: ${this.reference(fallback)} }`] : [];
    return this.make('tagged', printLiteral(key), list(areText ? '{}' : '[]', entries), ...options);
  }

  /**
   * The members of a type's union, or its only one. `emitDecoratorMetadata` evaluates a name that is
   * a field's whole type, even one that is defined later, so that must be in a `Ref`.
   */
  alternatives(type: TypeNode, isWholeField = false): string[] {
    const all = (types: TypeNode[]) => [
      ...new Set(types.flatMap((each) => this.alternatives(each, isWholeField))),
    ];
    switch (type.kind) {
      case 'class':
      case 'alias':
        return isWholeField && !this.defined.has(type)
          ? [`${this.use('Ref')}<${type.name}>`]
          : [type.name];
      case 'scalar':
        return [type.scalar.annotation];
      case 'array': {
        const [first, ...others] = this.alternatives(type.of);
        return [others.length > 0 ? `(${this.annotation(type.of)})[]` : `${first}[]`];
      }
      case 'record':
        return [this.recordAnnotation(type.of)];
      case 'nullable':
        return [...all([type.of]), 'null'];
      case 'tuple':
        return [`[${type.members.map((member) => this.annotation(member)).join(', ')}]`];
      case 'union':
        return all(type.members);
      case 'checked':
        return all([type.of]);
      case 'enum':
        return [...type.values.map(printLiteral), ...(type.open ? anyOfKinds(type) : [])];
      case 'tagged':
        return all(declarationsIn(type));
    }
  }

  annotation(type: TypeNode): string {
    return this.alternatives(type).join(' | ');
  }

  /** An alias may not come to itself by way of `Record`. */
  private recordAnnotation(values: TypeNode): string {
    const mayRecur = declarationsIn(values).some(
      (each) => each.kind === 'alias' && !this.defined.has(each),
    );
    const annotation = this.annotation(values);
    return mayRecur ? `{ [key: string]: ${annotation} }` : `Record<string, ${annotation}>`;
  }
}
