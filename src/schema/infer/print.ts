import {
  classesIn,
  type ClassModel,
  type FieldModel,
  type Model,
  type TypeModel,
} from './model.js';

const WIDTH = 100;

const ESCAPES: Record<string, string> = {
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  "'": "\\'",
  '\\': '\\\\',
};

/** A string literal in which nothing is invisible, and nothing ends the line. */
const literal = (text: string) =>
  `'${text.replace(/['\\\p{C}\p{Zl}\p{Zp}]/gu, (c) => ESCAPES[c] ?? `\\u{${c.codePointAt(0)!.toString(16)}}`)}'`;

/** Classes after those that they name, as far as cycles allow. */
function inOrder({ root, classes }: Model): ClassModel[] {
  const seen = new Set<string>();
  const ordered: ClassModel[] = [];
  function visit(name: string): void {
    if (seen.has(name)) return;
    seen.add(name);
    const model = classes.get(name)!;
    for (const { type } of model.fields) classesIn(type).forEach(visit);
    ordered.push(model);
  }
  classesIn(root).forEach(visit);
  return ordered;
}

export function print(model: Model, exportedAs: string): string {
  const defined = new Set<string>();
  const imports = new Set<string>();
  const use = (name: string) => (imports.add(name), name);

  function code(type: TypeModel): string {
    if (type.kind === 'class') return defined.has(type.name) ? type.name : `() => ${type.name}`;
    if (type.kind === 'array') return `[${code(type.of)}]`;
    if (type.kind === 'scalar') return type.scalar.code.replace(/^t(?=\.)/, use);
    const parts = type.kind === 'union' ? type.members : [type.of];
    return `${use('t')}.${type.kind}(${parts.map(code).join(', ')})`;
  }

  /** `emitDecoratorMetadata` evaluates a class that is a field's whole type, even a later one. */
  function annotation(type: TypeModel, isWhole = false): string {
    switch (type.kind) {
      case 'scalar':
        return type.scalar.annotation;
      case 'class':
        return isWhole && !defined.has(type.name)
          ? `${use('type Ref').slice(5)}<${type.name}>`
          : type.name;
      case 'array':
        return /union|nullable/.test(type.of.kind)
          ? `(${annotation(type.of)})[]`
          : `${annotation(type.of)}[]`;
      case 'record':
        return `Record<string, ${annotation(type.of)}>`;
      case 'nullable':
        return `${annotation(type.of)} | null`;
      case 'union':
        return type.members.map((member) => annotation(member, isWhole)).join(' | ');
    }
  }

  function printField({ key, type, options }: FieldModel): string {
    const settings = Object.entries(options).map(
      ([option, value]) => `${option}: ${typeof value === 'string' ? literal(value) : value}`,
    );
    const rest = settings.length > 0 ? `, { ${settings.join(', ')} }` : '';
    const decorator = `  @${use(classesIn(type).length > 0 ? 'Obj' : 'Attr')}(${code(type)}${rest})`;
    const property = `${key}${options.optional ? '?' : '!'}: ${annotation(type, true)}${options.nullable ? ' | null' : ''};`;
    return decorator + (decorator.length + property.length < WIDTH ? ' ' : '\n  ') + property;
  }

  const { root, rootName } = model;
  const blocks = inOrder(model).map(({ name, naming, fields }) => {
    const head = `@${use('Model')}(${naming ? `{ naming: '${naming}' }` : ''})`;
    const body = fields.map(printField).join('\n');
    defined.add(name);
    return `${head}\nexport class ${name} {\n${body}\n}`;
  });
  if (!defined.has(rootName)) {
    const value = root.kind === 'array' ? `${use('t')}.array(${code(root.of)})` : code(root);
    blocks.push(
      `export const ${rootName} = ${value};\nexport type ${rootName} = ${annotation(root)};`,
    );
  }
  if (exportedAs !== rootName && /^[a-z_$][\w$]*$/i.test(exportedAs)) {
    blocks.push(`export { ${rootName} as ${exportedAs} };`);
  }
  const names = ['Attr', 'Model', 'Obj', 'type Ref', 't'].filter((name) => imports.has(name));
  if (names.length > 0) blocks.unshift(`import { ${names.join(', ')} } from 'embody';`);
  return `${blocks.join('\n\n')}\n`;
}
