import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, parse, relative, resolve, sep } from 'node:path';
import { Failure } from '../failure.js';
import { reasonOf } from '../samples.js';
import { withOutputExtension } from './compiled-files.js';
import type { ModuleFile } from './job.js';

export const isTypeScript = ({ file }: ModuleFile) => /\.([cm]?ts|tsx)$/.test(file);

const withSlashes = (path: string) => path.replaceAll(sep, '/');

/** The real path of a folder, which need not exist yet. */
const realFolder = (folder: string): string =>
  existsSync(folder) ? realpathSync(folder) : join(realFolder(dirname(folder)), basename(folder));

function realFile(shown: string): string {
  try {
    if (statSync(shown).isDirectory()) throw new Error('it is a folder. Name the modules in it');
    if (!/\.([cm]?[jt]s|[jt]sx)$/.test(shown)) throw new Error('it is no TypeScript or JavaScript');
    return realpathSync(shown);
  } catch (error) {
    throw new Failure(1, `${shown}: ${reasonOf(error)}`);
  }
}

/** The name of a file's package and its path there, which are the same on every machine. */
function idOf(file: string, folder = dirname(file)): string {
  const manifest = join(folder, 'package.json');
  if (!existsSync(manifest))
    return folder === dirname(folder) ? basename(file) : idOf(file, dirname(folder));
  return withSlashes(join(nameIn(manifest) ?? '', relative(folder, file)));
}

function nameIn(manifest: string): string | undefined {
  try {
    return (JSON.parse(readFileSync(manifest, 'utf8').trim()) as { name?: string }).name;
  } catch (error) {
    throw new Failure(1, `${manifest}: ${reasonOf(error)}`);
  }
}

function moduleAt(shown: string, outFolder: string): ModuleFile {
  const file = realFile(shown);
  const path = withSlashes(relative(outFolder, withOutputExtension(file)));
  return {
    file,
    shown,
    specifier: path.startsWith('../') ? path : `./${path}`,
    title: parse(file).name,
    id: idOf(file),
  };
}

/** Each module once, in an order that does not depend on the command line's. */
export function findModules(files: string[], out: string | undefined): ModuleFile[] {
  const outFolder = realFolder(resolve(out ? dirname(out) : '.'));
  const byFile = new Map(files.map((shown) => moduleAt(shown, outFolder)).map((m) => [m.file, m]));
  return [...byFile.values()].sort((a, b) => (a.specifier < b.specifier ? -1 : 1));
}
