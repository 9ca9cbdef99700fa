import { type EndpointNode, endpointSource } from './endpoints.js';
import { importsSource } from './imports.js';
import { between, call, type Code, indent, layOut, layOutUnion, list, WIDTH } from './layout.js';
import {
  type AliasNode,
  type ClassNode,
  type Declaration,
  declarationsIn,
  type FieldNode,
  type Literal,
  type TypeNode,
  withoutNull,
} from './nodes.js';
import { inOrder } from './order.js';
import { docComment, printLiteral, propertyKey } from './text.js';
import { TypeSource } from './type-source.js';

/** The room for a member of a class. */
const MEMBER_WIDTH = WIDTH - 2;

const settingsIn = (options: Record<string, Literal | undefined>): Code[] =>
  Object.entries(options).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}: ${printLiteral(value)}`,
  );

/** A decorator's last argument, unless it would be empty. */
const printOptions = (settings: Code[]) => (settings.length > 0 ? [list('{}', settings)] : []);

/** It looks only one alias deep, since an alias may hold itself. */
const mentionsClass = (type: TypeNode) =>
  declarationsIn(type).some(
    (each) =>
      each.kind === 'class' || declarationsIn(each.type).some(({ kind }) => kind === 'class'),
  );

/** Does a type hold an alias that comes to itself with no class between? */
function isEndless(type: TypeNode, endless = new Map<Declaration, boolean>()): boolean {
  return declarationsIn(type).some((each) => {
    if (each.kind === 'class') return false;
    if (!endless.has(each)) {
      // To meet it again before the answer is in is to have found a loop.
      endless.set(each, true);
      endless.set(each, isEndless(each.type, endless));
    }
    return endless.get(each);
  });
}

/** An enum whose values can be had by name, as in `Level.High`. */
function withMembers(value: Code, members: NonNullable<AliasNode['namedValues']>): Code {
  const lines = members.map(
    (member) => `${docComment(member)}${propertyKey(member.name)}: ${printLiteral(member.value)},`,
  );
  return `Object.assign(${layOut(value)}, {\n${indent(lines.join('\n'))}\n} as const)`;
}

class Printer {
  private readonly types = new TypeSource();
  private readonly rules = new Set<string>();

  constructor(private readonly mini: boolean) {}

  declaration(declaration: Declaration): string {
    const source = declaration.kind === 'class' ? this.class(declaration) : this.alias(declaration);
    this.types.defined.add(declaration);
    return docComment(declaration) + source;
  }

  endpoint(node: EndpointNode): string {
    return endpointSource(node, this.types);
  }

  /** The imports of all that has been printed. */
  imports(): string {
    return importsSource(this.types.imports, [...this.rules].sort(), this.mini);
  }

  private class({ name, base, options, fields }: ClassNode): string {
    if (options.unknownKeys) this.types.use('unknownKeys');
    if (fields.some((field) => field.options.rest)) this.types.use('rest');
    const members = fields.map((field) => indent(docComment(field) + this.field(field)));
    const isAiry = members.some((each) => each.startsWith('  /**') || each.split('\n').length > 2);
    const body = members.length > 0 ? `\n${members.join(isAiry ? '\n\n' : '\n')}\n` : '';
    return [
      layOut(call(`@${this.types.use('Model')}`, ...printOptions(settingsIn(options)))),
      `export class ${name}${base ? ` extends ${base.name}` : ''} {${body}}`,
    ].join('\n');
  }

  private field(field: FieldNode): string {
    const [type, rules] = this.withoutRules(field.type);
    const settings = settingsIn(field.options);
    if (rules.length > 0) settings.push(between('rules: ', list('[]', rules)));
    const name = this.types.use(mentionsClass(type) ? 'Obj' : 'Attr');
    const code = call(`@${name}`, this.argument(type), ...printOptions(settings));
    const [decorator, property] = [layOut(code, MEMBER_WIDTH), this.property(field)];
    const line = `${decorator} ${property}`;
    return line.length <= MEMBER_WIDTH ? line : `${decorator}\n${property}`;
  }

  /** The compiler gives up on comparing an endless type with its field, so it is not asked to. */
  private argument(type: TypeNode): Code {
    const value = this.types.value(type);
    if (!isEndless(type)) return value;
    const isThunk = type.kind === 'alias' && !this.types.defined.has(type);
    const operand = isThunk ? between('(', value, ')') : value;
    return between('', operand, ` as ${this.types.use('TypeLike')}`);
  }

  private property({ key, type, options, overrides, initial }: FieldNode): string {
    const { optional, nullable, replyOnly } = options;
    // The client's types let a body lack a property that is marked so.
    const name = replyOnly ? `readonly ${key}` : key;
    const members = [...this.types.alternatives(type, true), ...(nullable ? ['null'] : [])];
    // TypeScript lets a subclass redeclare a field only with an initializer. A value would be a default.
    const value = initial === undefined ? overrides && 'undefined!' : printLiteral(initial);
    const mark = optional ? '?' : value ? '' : '!';
    const before = `${overrides ? 'override ' : ''}${name}${mark}:`;
    const after = value ? ` = ${value};` : ';';
    return layOutUnion(before, members, after, MEMBER_WIDTH);
  }

  /** Takes out of a field's type the checks that class-validator has rules for. */
  private withoutRules(type: TypeNode): [TypeNode, rules: string[]] {
    // class-validator would double the size of a small bundle.
    if (type.kind !== 'checked' || this.mini) return [type, []];
    const rules = type.checks.flatMap(({ rule }) => (rule ? [rule] : []));
    for (const [name] of rules) this.rules.add(name);
    const checks = type.checks.filter(({ rule }) => !rule);
    const calls = rules.map(([name, argument]) => `${name}(${argument})`);
    return [checks.length > 0 ? { ...type, checks } : type.of, calls];
  }

  private alias({ name, type, namedValues: named }: AliasNode): string {
    const { types } = this;
    const plain =
      type.kind === 'array' ? types.make('array', types.value(type.of)) : types.value(type);
    const value = named && withoutNull(type).kind === 'enum' ? withMembers(plain, named) : plain;
    // TypeScript cannot infer the type of a value that leads back to itself.
    const looksAhead = declarationsIn(type).some((each) => !types.defined.has(each));
    const declared = looksAhead ? `: ${types.use('Type')}<${name}>` : '';
    const members = type.kind === 'enum' ? [`t.Infer<typeof ${name}>`] : types.alternatives(type);
    return [
      layOut(between(`export const ${name}${declared} = `, value, ';')),
      layOutUnion(`export type ${name} =`, members, ';'),
    ].join('\n');
  }
}

/** What a module has besides its declarations. */
export interface Extras {
  /** It imports from `embody/mini`. */
  mini?: boolean;
  endpoints?: EndpointNode[];
  /** Source that goes between the declarations and the endpoints. */
  preamble?: string;
}

/** A TypeScript module that exports `roots` and all that they need. */
export function print(
  roots: Declaration[],
  { mini = false, endpoints = [], preamble }: Extras = {},
): string {
  const printer = new Printer(mini);
  const blocks = [
    ...inOrder(roots).map((declaration) => printer.declaration(declaration)),
    preamble,
    ...endpoints.map((node) => printer.endpoint(node)),
  ];
  return `${[printer.imports(), ...blocks].filter(Boolean).join('\n\n') || 'export {};'}\n`;
}
