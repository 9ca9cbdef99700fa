import { Expose } from 'class-transformer';
import { defaultMetadataStorage as cjs } from 'class-transformer/cjs/storage.js';
import { type Copies, writesTo } from './copies.js';
import moduleStorages from './module-storages.cjs';

let copies: Copies | undefined;

/**
 * Each build of class-transformer has its own storage, and a bundler may have taken any of them, or
 * have made them one by an alias.
 */
export function transformerCopies(): Copies {
  return (copies ??= {
    Expose,
    storages: writesTo(Expose, cjs) ? [cjs] : [...new Set([cjs, ...moduleStorages()])],
  });
}
