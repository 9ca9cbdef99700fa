import { DefinitionError } from '../../support/errors.js';
import type { Dict } from '../../support/objects.js';
import type { Copies } from './copies.js';

/* eslint-disable @typescript-eslint/no-require-imports -- it is loaded only if the program has */
// This is the file for Node. The build for bundlers swaps it for `transformer-copies.bundler.ts`.

type StorageModule = { defaultMetadataStorage: unknown };

function loadCopies(): Copies {
  const { Expose } = require('class-transformer') as Copies;
  const { defaultMetadataStorage } = require('class-transformer/cjs/storage.js') as StorageModule;
  return { Expose, storages: [defaultMetadataStorage] };
}

/** Yarn and `--legacy-peer-deps` install no peer that the project has not listed. */
function isFound(find: () => unknown): boolean {
  try {
    find();
    return true;
  } catch (error) {
    if ((error as Dict).code === 'MODULE_NOT_FOUND') return false;
    throw error;
  }
}

const STORAGE_FILE = /[\\/]class-transformer[\\/]cjs[\\/]storage\.js$/;

/** Where the project has no class-transformer, one of its dependencies may still have loaded one. */
function copyOfDependency(): Copies | undefined {
  const [path, ...others] = Object.keys(require.cache ?? {}).filter((each) =>
    STORAGE_FILE.test(each),
  );
  if (!path) return undefined;
  const index = require.cache[path.replace(/storage\.js$/, 'index.js')];
  if (!index || others.length > 0) {
    throw new DefinitionError(
      "class-transformer's decorators cannot be read, so an @Exclude could be missed. " +
        "Add class-transformer to your project's dependencies, and install one copy of it",
    );
  }
  const { defaultMetadataStorage } = require.cache[path]!.exports as StorageModule;
  return { Expose: (index.exports as Copies).Expose, storages: [defaultMetadataStorage] };
}

// Only Node's own loader tells truly what is loaded. Under a bundler's or jest's, which may also
// forget its modules later, a wrong answer would hide an @Exclude.
const hasNodeLoader =
  !!require.cache && (module.constructor as Dict & FunctionConstructor)._cache === require.cache;

const isInstalled = isFound(() =>
  hasNodeLoader ? require.resolve('class-transformer') : require('class-transformer'),
);

const loadedEarly = isInstalled && !hasNodeLoader ? loadCopies() : undefined;

let storagePath: string | undefined;

/** Undefined for a program that has not loaded class-transformer, and so has none of its decorators. */
export function transformerCopies(): Copies | undefined {
  if (!isInstalled) return copyOfDependency();
  if (loadedEarly) return loadedEarly;
  storagePath ??= require.resolve('class-transformer/cjs/storage.js');
  return storagePath in require.cache ? loadCopies() : undefined;
}
