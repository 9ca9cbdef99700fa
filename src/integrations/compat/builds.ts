import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import { TransformOperationExecutor } from 'class-transformer/cjs/TransformOperationExecutor.js';
import { ValidationMetadata } from 'class-validator/cjs/metadata/ValidationMetadata.js';
import { ValidationError } from 'class-validator/cjs/validation/ValidationError.js';
import { ValidationExecutor } from 'class-validator/cjs/validation/ValidationExecutor.js';
import type { Builds, TransformerStorage } from './originals.js';

// This is the file for Node. The build for bundlers swaps it for `builds.bundler.ts`.

export const builds: Builds = {
  transformers: [
    { Executor: TransformOperationExecutor, storage: defaultMetadataStorage as TransformerStorage },
  ],
  validators: [
    { Executor: ValidationExecutor, errorClass: ValidationError, ruleClass: ValidationMetadata },
  ],
};

/** The files that Node has loaded as CommonJS, which is how it loads both libraries. */
export const loadedModules = (): string[] => Object.keys(require.cache ?? {});
