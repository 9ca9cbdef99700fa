import type { Dict } from '../../support/objects.js';
import type { Copies } from './copies.js';

/* eslint-disable @typescript-eslint/no-require-imports -- it is loaded only if the program has */
// This is the file for Node. The build for bundlers swaps it for `transformer-copies.bundler.ts`.

type StorageModule = { defaultMetadataStorage: unknown };

function load(): Copies {
  const { Expose } = require('class-transformer') as Copies;
  const { defaultMetadataStorage } = require('class-transformer/cjs/storage.js') as StorageModule;
  return { Expose, storages: [defaultMetadataStorage] };
}

// Only Node's own loader tells truly what is loaded. Under a bundler's or jest's, which may also
// forget its modules later, a wrong answer would hide an @Exclude.
const hasNodeLoader =
  !!require.cache && (module.constructor as Dict & FunctionConstructor)._cache === require.cache;

const loadedEarly = hasNodeLoader ? undefined : load();

let storagePath: string | undefined;

/** Undefined for a program that has not loaded class-transformer, and so has none of its decorators. */
export function transformerCopies(): Copies | undefined {
  if (loadedEarly) return loadedEarly;
  storagePath ??= require.resolve('class-transformer/cjs/storage.js');
  return storagePath in require.cache ? load() : undefined;
}
