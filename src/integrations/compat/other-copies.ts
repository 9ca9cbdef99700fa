import { getMetadataStorage } from 'class-validator';
import { define, isPlain } from '../../support/objects.js';
import type { Rule } from '../class-validator/validator-metadata.js';
import { loadedModules } from './builds.js';
import { validatorBuild } from './live-builds.js';
import { noteRegistration, warnOfCopy } from './registration.js';

// `embody/register` reaches only the copies of both libraries that embody itself has loaded.

export function watchForOtherCopies(): void {
  noteRegistration();
  watchRules();
  // By then the program has loaded its modules.
  setTimeout(checkLoadedModules);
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

function checkLoadedModules(): void {
  const copies = loadedModules().filter((path) =>
    /[\\/]class-transformer[\\/]cjs[\\/]index\.js$/.test(path),
  );
  if (copies.length > 1)
    warnOfCopy(`class-transformer is loaded from both ${copies.join(' and ')}`);
}
