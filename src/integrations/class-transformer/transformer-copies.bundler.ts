import { Expose } from 'class-transformer';
import { defaultMetadataStorage as cjs } from 'class-transformer/cjs/storage.js';
import { defaultMetadataStorage as esm2015 } from 'class-transformer/esm2015/storage.js';
import { defaultMetadataStorage as esm5 } from 'class-transformer/esm5/storage.js';
import type { Copies } from './copies.js';

/**
 * Each build of class-transformer has its own storage, and a bundler may have taken any of them, or
 * have made them one by an alias.
 */
export const transformerCopies = (): Copies => ({
  Expose,
  storages: [...new Set([cjs, esm5, esm2015])],
});
