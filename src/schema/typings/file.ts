import type { namings } from '../../support/naming.js';
import type { Dict } from '../../support/objects.js';
import { isWholeClass } from '../../types/classes.js';
import { isClass, resolveRoot } from '../../types/resolve.js';
import { camelCase, namer, pascalCase } from '../names.js';
import { indent } from '../source/layout.js';
import { literal, propertyKey } from '../source/text.js';
import { Declarations } from './declarations.js';
import { mappedNamesIn, modeForAll } from './exports.js';
import type { Subject } from './nodes.js';
import { Subjects } from './subjects.js';

/** A module of the user's, and how the file of types refers to it. */
export interface ModuleNames {
  /** What the file imports it by. */
  specifier: string;
  /** Its file's name, with no extension. */
  title: string;
  /** What no other module in a program is called. */
  id: string;
}

export interface Module extends ModuleNames {
  exports: Dict;
  /** Its one export is `module.exports` itself, which is listed as `default`. */
  isWhole?: boolean;
}

export interface FileOptions {
  naming?: keyof typeof namings;
  /** The file imports nothing, and tells nothing to embody's calls. */
  standalone?: boolean;
}

/** An export, with its place in the file. */
interface Entry {
  id: string;
  subject: Subject;
}

const HEADER =
  '// Written by `embody types`. To change a type, change its class and run that again.';

const HELPERS = {
  AnyInstance: `/** An instance. No object literal fits it, so a literal must be a patch. */
type AnyInstance = object & { valueOf(): unknown; [Symbol.iterator]?: never };`,
  PropertyOf: `/** The type that a class gives one of its properties. */
type PropertyOf<Class, Key> = Key extends keyof Infer<Class> ? Infer<Class>[Key] : unknown;`,
};

function sourceOfExport(namespace: string, name: string): string {
  return propertyKey(name) === name
    ? `typeof ${namespace}.${name}`
    : `(typeof ${namespace})[${literal(name)}]`;
}

/** Gives each of a module's classes and types a subject. */
function entriesOf(module: Module, namespace: string, subjects: Subjects): Entry[] {
  return mappedNamesIn(module.exports).map((name) => {
    const value = module.exports[name];
    const ownName = isClass(value) && !/^(\w*_)?default(_\d+)?$/.test(value.name) && value.name;
    const title = name === 'default' ? ownName || pascalCase(module.title) : name;
    const subject = subjects.addExport({
      type: resolveRoot(value),
      titles: [title, pascalCase(module.title) + title],
      source: module.isWhole ? `typeof ${namespace}` : sourceOfExport(namespace, name),
    });
    return { id: `${module.id}#${name}`, subject };
  });
}

function entrySource({ id, subject: { stem, source } }: Entry, naming: string | undefined): string {
  const parts = [
    `instance: Infer<${source}>;`,
    `naming: ${naming ? literal(naming) : 'undefined'};`,
    `json: ${stem}Json;`,
    `props: ${stem}Props;`,
    `patch: ${stem}Patch;`,
  ];
  return `${literal(naming ? `${id} ${naming}` : id)}: {\n${indent(parts.join('\n'))}\n};`;
}

/** Tells `toJSON`, `create` and `patch` which types are each class's. */
function augmentation(entries: Entry[], naming: string | undefined): string {
  const members = entries.map((entry) => entrySource(entry, naming)).join('\n');
  return `declare module 'embody' {\n${indent(`interface ExactTypes {\n${indent(members)}\n}`)}\n}`;
}

const importSource = ({ specifier, isWhole }: Module, namespace: string) =>
  `import type ${isWhole ? '' : '* as '}${namespace} from ${literal(specifier)};`;

/** The source of a file with the types of all that these modules export, and of all that those reach. */
export function typesSource(
  modules: Module[],
  { naming, standalone = false }: FileOptions,
): string {
  const subjects = new Subjects();
  const newNamespace = namer();
  const parts = modules.map((module) => {
    // With this ending, it is no keyword.
    const namespace = newNamespace(camelCase(`${module.title} module`));
    return {
      line: importSource(module, namespace),
      entries: entriesOf(module, namespace, subjects),
    };
  });
  const specs = modules.flatMap(({ exports }) => mappedNamesIn(exports).map((key) => exports[key]));
  const declarations = new Declarations({ mode: modeForAll(specs, naming), subjects, standalone });
  const types = declarations.print();

  const isListed = ({ subject }: Entry) => !standalone && isWholeClass(subject.type);
  const isUsed = (entry: Entry) => isListed(entry) || declarations.used.has(entry.subject.source!);
  const listed = parts.flatMap(({ entries }) => entries.filter(isListed));
  const imports = parts.flatMap(({ line, entries }) => (entries.some(isUsed) ? line : []));
  const helpers = Object.entries(HELPERS).filter(([name]) => declarations.used.has(name));
  const blocks = [
    HEADER,
    imports.length > 0 && ["import type { Infer } from 'embody';", ...imports].join('\n'),
    ...types,
    ...helpers.map(([, helper]) => helper),
    listed.length > 0 && augmentation(listed, naming),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
