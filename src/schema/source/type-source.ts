import {
  type Declaration,
  declarationsIn,
  type EnumModel,
  type TaggedModel,
  type TypeModel,
} from './model.js';
import { bracketed, literal, propertyKey } from './text.js';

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

  value(type: TypeModel): string {
    switch (type.kind) {
      case 'class':
      case 'alias':
        return this.defined.has(type) ? type.name : `() => ${type.name}`;
      case 'scalar':
        return type.scalar.code.replace(/^t(?=\.)/, (name) => this.use(name));
      case 'array':
        return `[${this.value(type.of)}]`;
      case 'record':
      case 'nullable':
        return this.call(type.kind, this.value(type.of));
      case 'tuple':
      case 'union': {
        const members = type.members.map((member) => this.value(member));
        return bracketed(`${this.use('t')}.${type.kind}(`, members, ')');
      }
      case 'checked': {
        const test = `(value) => ${type.checks.map(({ test }) => test).join(' && ')}`;
        const expected = literal(type.checks.map(({ expected }) => expected).join(' and '));
        return bracketed(`${this.use('t')}.refine(`, [this.value(type.of), test, expected], ')');
      }
      case 'enum':
        return this.enumValue(type);
      case 'tagged':
        return this.taggedValue(type);
    }
  }

  call(name: string, ...parts: string[]): string {
    return `${this.use('t')}.${name}(${parts.join(', ')})`;
  }

  private enumValue({ values, open }: EnumModel): string {
    if (values.length === 1 && !open) return this.call('literal', literal(values[0]!));
    const list = bracketed('[', values.map(literal), ']');
    return this.call('enum', list, ...(open ? ['{ open: true }'] : []));
  }

  private taggedValue({ key, cases, fallback }: TaggedModel): string {
    const areText = cases.every(([tag]) => typeof tag === 'string');
    const entries = cases.map(([tag, target]) => {
      const value = this.value(target);
      if (!areText) return `[${literal(tag)}, ${value}]`;
      return tag === target.name && tag === value ? value : `${propertyKey(String(tag))}: ${value}`;
    });
    const table = areText ? bracketed('{', entries, '}') : bracketed('[', entries, ']');
    const options = fallback ? [`{ fallback: ${this.value(fallback)} }`] : [];
    return this.call('tagged', literal(key), table, ...options);
  }

  /**
   * The members of a type's union, or its only one. `emitDecoratorMetadata` evaluates a name that is
   * a field's whole type, even one that is defined later, so that must be in a `Ref`.
   */
  alternatives(type: TypeModel, isWholeField = false): string[] {
    const all = (types: TypeModel[]) => [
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
        return [...type.values.map(literal), ...(type.open ? ['(string & {})'] : [])];
      case 'tagged':
        return all(declarationsIn(type));
    }
  }

  annotation(type: TypeModel): string {
    return this.alternatives(type).join(' | ');
  }

  /** An alias may not come to itself by way of `Record`. */
  private recordAnnotation(values: TypeModel): string {
    const mayRecur = declarationsIn(values).some(
      (each) => each.kind === 'alias' && !this.defined.has(each),
    );
    const annotation = this.annotation(values);
    return mayRecur ? `{ [key: string]: ${annotation} }` : `Record<string, ${annotation}>`;
  }
}
