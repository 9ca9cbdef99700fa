import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';

/** Node loads only class-transformer's CommonJS build. The build for bundlers swaps this file. */
export const copies: unknown[] = [defaultMetadataStorage];
