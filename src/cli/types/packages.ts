import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Failure } from '../failure.js';
import type { ModuleFile } from './job.js';
import { isTypeScript } from './modules.js';

/** A file of this package. The command is bundled into `dist/cjs/cli`. */
export const ownFile = (path: string) => join(__dirname, '../../..', path);

/** What a file would get for `request`, if that is installed. */
function resolveFrom(file: string, request: string): string | undefined {
  try {
    return createRequire(file).resolve(request);
  } catch {
    return undefined;
  }
}

/** A file of the project's own copy of a tool, or else of one that lies beside embody. */
export const findTool = (near: string, request: string) =>
  resolveFrom(near, request) ?? resolveFrom(__filename, request);

export const notInstalled = (need: string, name: string) =>
  new Failure(1, `${need} needs the package ${name}. Install it: npm install --save-dev ${name}`);

/** tsx's entry point. JavaScript runs without it. */
export function findLoader(modules: ModuleFile[]): string | undefined {
  const loader = findTool(modules[0]!.file, 'tsx');
  const typed = modules.find(isTypeScript);
  if (typed && !loader) throw notInstalled(`running ${typed.shown}`, 'tsx');
  return loader;
}

/** Each copy of embody knows only the classes that were decorated by it. */
export function refuseOtherCopy(modules: ModuleFile[]): void {
  for (const { file, shown } of modules) {
    const used = resolveFrom(file, 'embody/package.json');
    if (!used || realpathSync(used) === realpathSync(ownFile('package.json'))) continue;
    throw new Failure(
      1,
      `${shown} uses another copy of embody, in ${dirname(used)}. Run that copy's command`,
    );
  }
}
