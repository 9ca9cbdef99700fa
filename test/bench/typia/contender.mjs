// typia writes its code from TypeScript types as they are compiled, so the types are printed here.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);
const folder = fileURLToPath(new URL('node_modules/.generated/', import.meta.url));

function typeOf({ kind, name, of, nullable }) {
  // It makes no Dates, so it only checks the text of one.
  const types = { date: 'string & tags.Format<"date-time">', class: name };
  const container = of && (kind === 'array' ? 'Array<' : 'Record<string, ');
  const type = container ? `${container}${typeOf(of)}>` : (types[kind] ?? kind);
  return nullable ? `(${type}) | null` : type;
}

function print({ classes, root }) {
  const property = ([key, type]) => `${key}${type.optional ? '?' : ''}: ${typeOf(type)};`;
  // Its clone drops an optional property whose type is an empty interface.
  const body = (fields) =>
    fields.length ? `{ ${fields.map(property).join(' ')} }` : 'Record<string, null>';
  return `import typia, { type tags } from 'typia';
    ${classes.map(({ name, fields }) => `type ${name} = ${body(fields)};`).join('\n')}
    export const inflate = typia.misc.createAssertClone<${typeOf(root)}>();
    export const parse = typia.json.createAssertParse<${typeOf(root)}>();`;
}

function compile(file) {
  const ts = require('typescript');
  const { default: transform } = require('typia/lib/transform');
  const options = { strict: true, skipLibCheck: true, types: [], module: ts.ModuleKind.Node16 };
  const program = ts.createProgram([file], { ...options, target: ts.ScriptTarget.ES2022 });
  const addDiagnostic = ({ messageText }) => console.error(messageText);
  const before = [transform(program, {}, { addDiagnostic })];
  program.emit(undefined, undefined, undefined, false, { before });
}

export function withTypia(shape) {
  const source = print(shape);
  const stem = folder + createHash('sha256').update(source).digest('hex').slice(0, 16);
  if (!existsSync(`${stem}.cjs`)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${stem}.cts`, source);
    compile(`${stem}.cts`);
  }
  const { inflate, parse } = require(`${stem}.cjs`);
  return { inflate, parse, keepsText: true };
}
