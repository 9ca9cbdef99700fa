import { Expose } from 'class-transformer';
import { getMetadataStorage, Validator } from 'class-validator';
import { define, type Dict, isPlain } from '../../support/objects.js';
import type { Rule } from '../class-validator/validator-metadata.js';
import { moduleLoader } from './host.js';
import { validatorBuild } from './live-builds.js';
import { noteRegistration, warnOfCopy } from './registration.js';

// `embody/register` reaches only the copies of both libraries that embody itself has loaded.

export function watchForOtherCopies(): void {
  noteRegistration();
  watchRules();
  watchModules();
}

/** All copies of class-validator share one storage, but each makes its rules with a class of its own. */
function watchRules(): void {
  const storage = getMetadataStorage();
  const isForeign = (rule: object) => !isPlain(rule) && !(rule instanceof validatorBuild.ruleClass);
  const check = (rule: object) =>
    isForeign(rule) && warnOfCopy('a second copy of class-validator is in use');
  const { addValidationMetadata } = storage;
  define(storage, 'addValidationMetadata', (rule: Rule) => {
    check(rule);
    addValidationMetadata.call(storage, rule);
  });
  const { validationMetadatas } = storage as unknown as {
    validationMetadatas?: Map<unknown, Rule[]>;
  };
  for (const rules of validationMetadatas?.values() ?? []) rules.forEach(check);
}

/**
 * Checks each file that Node has loaded, and each that it loads from now on. NestJS loads both
 * libraries only when a pipe is made, and from outside a bundle if it is outside itself.
 */
function watchModules(): void {
  const { cache = {}, extensions } = moduleLoader();
  const loaded = () => Object.values(cache) as NodeJS.Module[];
  for (const module of loaded()) checkModule(module, loaded);
  const load = extensions?.['.js'];
  if (!load) return;
  extensions['.js'] = function (module, path): unknown {
    const result: unknown = load.call(this, module, path);
    checkModule(module, loaded);
    return result;
  };
}

const ENTRY_POINT = /[\\/]class-(transformer|validator)[\\/]cjs[\\/]index\.js$/;

const libraryOf = (module: NodeJS.Module) => ENTRY_POINT.exec(module.filename)?.[1];

const isOwnTransformer = (module: NodeJS.Module) =>
  libraryOf(module) === 'transformer' && (module.exports as Dict).Expose === Expose;

/** Warns if a module is the entry point of another copy of either library. */
function checkModule(module: NodeJS.Module, loaded: () => NodeJS.Module[]): void {
  const library = libraryOf(module);
  if (library === 'validator' && (module.exports as Dict).Validator !== Validator)
    warnOfCopy(`a second copy of class-validator is in use, from ${module.filename}`);
  if (library === 'transformer' && !isOwnTransformer(module)) {
    const own = loaded().find(isOwnTransformer)?.filename ?? 'the bundle';
    warnOfCopy(`class-transformer is loaded from both ${own} and ${module.filename}`);
  }
}
