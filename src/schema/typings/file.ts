import type { namings } from '../../support/naming.js';
import type { Dict } from '../../support/objects.js';
import { isClass, resolveRoot } from '../../types/resolve.js';
import { camelCase, namer, pascalCase } from '../names.js';
import { indent } from '../source/layout.js';
import { printLiteral, propertyKey } from '../source/text.js';
import { Declarations } from './declarations.js';
import { mappedNamesIn, modeForAll } from './exports.js';
import { HEADER } from './header.js';
import type { Subject } from './nodes.js';
import { classOfType, Subjects } from './subjects.js';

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

function sourceOfExport(namespace: string, name: string): string {
  return propertyKey(name) === name
    ? `typeof ${namespace}.${name}`
    : `(typeof ${namespace})[${printLiteral(name)}]`;
}

/** Gives each of a module's classes and types a subject. */
function exactEntriesOf(module: Module, namespace: string, subjects: Subjects): Entry[] {
  return mappedNamesIn(module.exports).map((name) => {
    const value = module.exports[name];
    const ownName = isClass(value) && !/^(\w*_)?default(_\d+)?$/.test(value.name) && value.name;
    const title = name === 'default' ? ownName || pascalCase(module.title) : name;
    const subject = subjects.addExport({
      type: resolveRoot(value),
      titles: [title, pascalCase(module.title) + title],
      exported: module.isWhole ? `typeof ${namespace}` : sourceOfExport(namespace, name),
    });
    return { id: `${module.id}#${name}`, subject };
  });
}

function entrySource({ id, subject }: Entry, declarations: Declarations, naming?: string): string {
  const parts = [
    `instance: ${declarations.instanceOf(subject)};`,
    `naming: ${naming ? printLiteral(naming) : 'undefined'};`,
    `json: ${subject.stem}Json;`,
    `props: ${subject.stem}Props;`,
    `patch: ${subject.stem}Patch;`,
  ];
  return `${printLiteral(naming ? `${id} ${naming}` : id)}: {\n${indent(parts.join('\n'))}\n};`;
}

/** Tells `toJSON`, `create` and `patch` which types are each class's. Empty if there is no class. */
function augmentation(entries: Entry[], declarations: Declarations, naming?: string): string {
  const classes = entries.filter(({ subject }) => classOfType(subject.type));
  const members = classes.map((entry) => entrySource(entry, declarations, naming)).join('\n');
  const declared = `interface ExactTypes {\n${indent(members)}\n}`;
  return members && `declare module 'embody' {\n${indent(declared)}\n}`;
}

const importSource = ({ specifier, isWhole }: Module, namespace: string) =>
  `import type ${isWhole ? '' : '* as '}${namespace} from ${printLiteral(specifier)};`;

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
      entries: exactEntriesOf(module, namespace, subjects),
    };
  });
  const specs = modules.flatMap(({ exports }) => mappedNamesIn(exports).map((key) => exports[key]));
  const declarations = new Declarations({ mode: modeForAll(specs, naming), subjects, standalone });
  const types = declarations.printTypes();
  const entries = parts.flatMap((part) => part.entries);
  const forCalls = standalone ? '' : augmentation(entries, declarations, naming);

  const isImported = ({ subject }: Entry) => declarations.imports(subject);
  const imports = parts.filter((part) => part.entries.some(isImported)).map(({ line }) => line);
  if (imports.length > 0) imports.unshift("import type { Infer } from 'embody';");
  const blocks = [HEADER, imports.join('\n'), ...types, ...declarations.printHelpers(), forCalls];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
