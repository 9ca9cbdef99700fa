import { Expose } from 'class-transformer';
import { defaultMetadataStorage as esm2015 } from 'class-transformer/esm2015/storage.js';
import { defaultMetadataStorage as esm5 } from 'class-transformer/esm5/storage.js';
import type { Copies } from './copies.js';

/** Angular takes one of class-transformer's ES builds, and warns of any CommonJS file. */
export const transformerCopies = (): Copies => ({
  Expose,
  storages: [...new Set([esm2015, esm5])],
});
