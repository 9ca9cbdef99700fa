import Module, { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isModuleNamespaceObject } from 'node:util/types';
import type { Module as Loaded } from '../../schema/typings/file.js';
import { type Dict, isObject } from '../../support/objects.js';
import { isType } from '../../types/resolve.js';
import { compiledFile } from './compiled-files.js';
import * as hooks from './hooks.js';
import type { Job, ModuleFile } from './job.js';

const load = createRequire(__filename);

type Compilable = NodeJS.Module & { _compile(code: string, file: string): unknown };

/** Has `import` take compiled code. Node 20 has only the kind of hooks that later versions deprecate. */
function importCompiled(folder: string): void {
  const { registerHooks } = Module as { registerHooks?(hooks: object): void };
  hooks.initialize(folder);
  if (registerHooks) registerHooks({ load: hooks.load });
  else Module.register(pathToFileURL(join(__dirname, 'hooks.js')), { data: folder });
}

/** Has `require` take compiled code. The module keeps its source's place, from which it finds others. */
function requireCompiled(folder: string): void {
  for (const [extension, next] of Object.entries(load.extensions)) {
    load.extensions[extension] = (module, file): unknown => {
      const compiled = compiledFile(folder, file);
      if (!compiled) return next!(module, file);
      const compile = (module as Compilable)._compile.bind(module);
      (module as Compilable)._compile = (code) => compile(code, file);
      return next!(module, compiled);
    };
  }
}

/** Lets this process import TypeScript. */
export async function registerLoader({ loader, compiled }: Job): Promise<void> {
  if (!loader) return;
  if (compiled) importCompiled(compiled);
  await import(pathToFileURL(loader).href);
  if (compiled) requireCompiled(compiled);
}

/** Runs a module, and gives its exports. */
export async function loadModule(module: ModuleFile): Promise<Loaded> {
  const namespace = (await import(pathToFileURL(module.file).href)) as Dict;
  // `import` may not find all the names of a CommonJS module.
  const own: unknown = load.cache[module.file]?.exports;
  if (own === undefined || isModuleNamespaceObject(own)) return { ...module, exports: namespace };
  const isWhole = !isObject(own) || isType(own);
  return { ...module, exports: isWhole ? { default: own } : own, isWhole };
}
