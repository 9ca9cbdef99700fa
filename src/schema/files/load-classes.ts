import { defaults } from '../../calls/settings.js';
import { defineClass } from '../../features/define-class/define-class.js';
import type { FieldDefinition } from '../../features/define-class/field-table.js';
import type { Bytes } from '../../features/text/decode.js';
import { Mapper } from '../../mapper/mapper.js';
import { bindClass } from '../../metadata/bind.js';
import { commandWordsOf } from '../../remote/command-line.js';
import { commandTransport } from '../../remote/command-transport.js';
import { isReserved, remoteMember } from '../../remote/member.js';
import { DefinitionError, MappingError, type Path, refuse } from '../../support/errors.js';
import { clip, excerpt, quote } from '../../support/excerpt.js';
import { type Class, define, type Dict, isPlain } from '../../support/objects.js';
import { readDocument, type SchemaDocument } from '../document.js';
import { isBuiltInMember, pascalCase, type RuntimeClass } from '../names.js';
import { withExactValues } from './exact-values.js';
import { type CommandSyntax, readMember } from './member-syntax.js';
import { type Report, within, withoutAdvice } from './read-options.js';
import { type ClassFinder, parseType, SCALARS } from './type-expression.js';
import { readTypeMap } from './type-maps.js';
import * as t from '../../types/t.js';

/** The options of `loadClasses`. */
export interface LoadOptions {
  /** Allows members that run programs. Only for a schema that you would run as a script. */
  commands?: boolean;
}

interface Context extends LoadOptions {
  classNamed: ClassFinder;
  /** Checks that must wait until every class exists. */
  later: (() => void)[];
}

const MAX_MISTAKES = 100;

function readFieldType(given: string | Dict | undefined, context: Context, report: Report) {
  if (isPlain(given))
    return {
      type: readTypeMap(given, context.classNamed, within(report, 'type')),
      optional: false,
    };
  const parsed = parseType(given ?? 'unknown', context.classNamed);
  if (typeof parsed !== 'string') return parsed;
  report(parsed);
  return { type: t.unknown, optional: true };
}

function commandMember(key: string, syntax: CommandSyntax, context: Context, report: Report) {
  if (context.commands !== true && (syntax.get ?? syntax.set) !== undefined) {
    report('it runs commands. If you trust this schema, pass { commands: true }');
  }
  const { type, optional } = readFieldType(syntax.type ?? 'string', context, report);
  const problems = (['get', 'set'] as const).flatMap((action) => {
    const words = syntax[action] !== undefined && commandWordsOf(syntax[action], action);
    return typeof words === 'string' ? `${action}: ${words}` : [];
  });
  for (const problem of problems) report(problem);
  const transport = commandTransport(problems.length > 0 ? {} : { [key]: syntax });
  const property = { type: optional ? t.nullable(type) : type, readonly: !syntax.set };
  return remoteMember(key, property, () => transport);
}

function checkDefault({ type, nullable, coerce, default: value }: FieldDefinition, report: Report) {
  try {
    Mapper.fromJSON(defineClass('Probe', { value: { type, nullable, coerce } }), { value });
  } catch (error) {
    // A mistake in the default's class is reported with that class.
    if (error instanceof MappingError) report(withoutAdvice(error.issues[0]!), 'default');
  }
}

/** Reports what embody finds wrong with the class itself, such as two members with one JSON key. */
function checkClass(target: Class, keys: string[], report: Report): void {
  try {
    bindClass(target, defaults.mode);
  } catch (error) {
    if (!(error instanceof DefinitionError)) throw error;
    for (const line of error.message.split('\n  - ').slice(1)) {
      const key = keys.find((each) => line.startsWith(`${each}: `));
      if (key === undefined) report(line);
      else report(line.slice(key.length + 2), key);
    }
  }
}

function buildClass(name: string, members: Dict, context: Context, reportInClass: Report) {
  const fields: Record<string, FieldDefinition> = {};
  const methods = new Map<string, unknown>();
  for (const [key, given] of Object.entries(members)) {
    const report = within(reportInClass, key);
    const member = readMember(given, report);
    if (!member) continue;
    if ('command' in member ? isReserved(key) : isBuiltInMember(key)) {
      const remedy = 'field' in member ? `, and write name: ${key} for its JSON key` : '';
      report(`JavaScript uses the name ${quote(key)}. Give the member another${remedy}`);
    } else if ('command' in member) {
      methods.set(key, commandMember(key, member.command, context, report));
    } else {
      const { type, optional } = readFieldType(member.field.type, context, report);
      const field = { optional, ...member.field, type } as FieldDefinition;
      fields[key] = field;
      if (field.default !== undefined) context.later.push(() => checkDefault(field, report));
    }
  }
  const target = defineClass(name, fields);
  for (const [key, method] of methods) define(target.prototype as object, key, method);
  context.later.push(() => checkClass(target, Object.keys(fields), reportInClass));
  return target;
}

/** Makes a schema's classes. Gives them, and the checks that remain to be run on them. */
function buildClasses(schema: Dict, options: LoadOptions, report: Report) {
  const classes: Record<string, RuntimeClass> = {};
  const keysByName = new Map<string, string>();
  const context: Context = {
    ...options,
    later: [],
    classNamed(text) {
      const name = keysByName.has(text) ? text : pascalCase(text);
      return keysByName.has(text) || keysByName.get(name) === text
        ? () => classes[name]!
        : undefined;
    },
  };

  const entries = Object.entries(schema);
  for (const [key] of entries) {
    const name = pascalCase(key);
    const rival = keysByName.get(name);
    if (!name || SCALARS.has(key)) report('a class cannot have this name. Choose another', key);
    else if (rival) report(`it and ${quote(rival)} would both be ${name}. Rename one`, key);
    else keysByName.set(name, key);
  }

  for (const [key, members] of entries) {
    const name = pascalCase(key);
    if (!isPlain(members))
      report(`expected a map of members, got ${excerpt(members)}. For none write {}`, key);
    classes[name] = buildClass(name, isPlain(members) ? members : {}, context, within(report, key));
  }
  return { classes, checks: context.later };
}

/** The document's map of classes, with exact defaults. */
function schemaIn({ value, spelled }: SchemaDocument, options: LoadOptions, report: Report): Dict {
  if (value === null) report('it is empty. Write a class, and its members under it');
  else if (!isPlain(value)) {
    report(`expected a map of classes, got ${excerpt(value)}. Pass the file's text, not its name`);
  }
  if (!isPlain(value)) return {};
  const written = spelled?.() as Dict | undefined;
  if (!written) return value;
  // Only a member's type can tell which numbers are decimals, so the classes are first made as a draft.
  return withExactValues(value, written, buildClasses(value, options, () => {}).classes);
}

/** Makes classes from a schema in YAML or JSON, and gives them by PascalCase name. */
export function loadClasses<Classes = Record<string, RuntimeClass>>(
  source: string | Bytes | object,
  options: LoadOptions = {},
): Classes {
  const document = readDocument(source);
  const mistakes: { path: Path; message: string }[] = [];
  const report: Report = (message, ...path) => void mistakes.push({ path, message });
  const { classes, checks } = buildClasses(schemaIn(document, options, report), options, report);
  for (const check of checks) check();

  const problems = mistakes
    .slice(0, MAX_MISTAKES)
    .map(({ path, message }) => ({
      line: document.lineOf(path),
      text: `${clip(path.join('.'), 200) || 'the schema'}: ${message}`,
    }))
    .sort((a, b) => (a.line ?? 0) - (b.line ?? 0))
    .map(({ line, text }) => (line ? `line ${line}, ${text}` : text));
  if (mistakes.length > MAX_MISTAKES) problems.push(`and ${mistakes.length - MAX_MISTAKES} more`);
  refuse('The schema', problems, 'loaded');
  return classes as Classes;
}
