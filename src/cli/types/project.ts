import { statSync, writeFileSync } from 'node:fs';
import { dirname, join, parse, relative, resolve } from 'node:path';
import {
  createFilesMatcher,
  createPathsMatcher,
  findTsconfig,
  parseTsconfig,
  type TsConfigResult,
} from 'get-tsconfig';
import { mapValues } from '../../support/objects.js';
import { Failure } from '../failure.js';
import { reasonOf } from '../samples.js';
import type { ModuleFile } from './job.js';
import { isTypeScript } from './modules.js';

/** A tsconfig file, with what it extends merged in. */
export type Project = TsConfigResult;

export const shownPath = ({ path }: Project) => relative('.', path);

/** `given` is the file, or the folder of a `tsconfig.json`. */
function readProject(given: string): Project {
  try {
    const path = resolve(statSync(given).isDirectory() ? join(given, 'tsconfig.json') : given);
    return { path, config: parseTsconfig(path) };
  } catch (error) {
    throw new Failure(1, `${relative('.', given) || given}: ${reasonOf(error)}`);
  }
}

/** A project and all that it refers to. */
export function withReferences(project: Project): Project[] {
  const byPath = new Map([[project.path, project]]);
  for (const { path, config } of byPath.values()) {
    for (const reference of config.references ?? []) {
      const other = readProject(resolve(dirname(path), reference.path));
      if (!byPath.has(other.path)) byPath.set(other.path, other);
    }
  }
  return [...byPath.values()];
}

/** The nearest project, or the one among its references that has the file, as in Vite's templates. */
function nearestProject({ file }: ModuleFile): Project | undefined {
  const path = findTsconfig(dirname(file));
  const projects = path ? withReferences(readProject(path)) : [];
  return projects.find((project) => createFilesMatcher(project)(file)) ?? projects[0];
}

/** The project that compiles these modules, if they have one. `given` is the user's choice. */
export function projectOf(modules: ModuleFile[], given: string | undefined): Project | undefined {
  if (given !== undefined) return readProject(given);
  const typed = modules.filter(isTypeScript);
  const [first, ...others] = (typed.length > 0 ? typed : modules.slice(0, 1)).map(nearestProject);
  const other = others.find((project) => project && project.path !== first?.path);
  if (!first || !other) return first ?? other;
  const both = `${shownPath(first)} and ${shownPath(other)}`;
  throw new Failure(1, `the modules belong to ${both}. Choose one with --project`);
}

/** A project's options, with paths that mean the same in any folder. */
function portableOptions(project: Project) {
  const { compilerOptions: options = {} } = project.config;
  const targetsOf = createPathsMatcher(project);
  return {
    ...options,
    baseUrl: options.baseUrl && resolve(dirname(project.path), options.baseUrl),
    paths: options.paths && mapValues(options.paths, (_, pattern) => targetsOf!(pattern)),
  };
}

/**
 * Writes a tsconfig file for tsx, and gives its path. The compiler applies a project's options to all
 * that it imports, but tsx only to what `include` matches. So this one includes every file.
 */
export function writeLoaderConfig(
  project: Project | undefined,
  modules: ModuleFile[],
  scratch: string,
): string {
  // A pattern does not look into a folder whose name starts with a dot.
  const starts = [...modules.map(({ file }) => file), ...(project ? [project.path] : [])];
  const include = [...new Set(starts.flatMap(foldersAround))].map((each) => join(each, '**/*'));
  const path = join(scratch, 'tsconfig.json');
  const compilerOptions = project && portableOptions(project);
  writeFileSync(path, JSON.stringify({ compilerOptions, include, exclude: [] }));
  return path;
}

const foldersAround = (path: string): string[] =>
  path === parse(path).root ? [] : [dirname(path), ...foldersAround(dirname(path))];
