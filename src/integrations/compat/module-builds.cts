// The ES builds of both libraries. Node cannot load them, so each function is called only once the
// CommonJS build is known not to be in use: the library is then part of the bundle.
//
// This file is CommonJS so that it can load on demand. A bundler still finds each `require`. Rollup
// turns one of an external package into an import, unless it is within `try`.

import type { TransformerBuild, ValidatorBuild } from './originals.js';

type Exports = Record<string, never>;

const transformer = (executor: Exports, storage: Exports): TransformerBuild => ({
  Executor: executor.TransformOperationExecutor!,
  storage: storage.defaultMetadataStorage!,
});

const validator = (executor: Exports, error: Exports, rule: Exports): ValidatorBuild => ({
  Executor: executor.ValidationExecutor!,
  errorClass: error.ValidationError,
  ruleClass: rule.ValidationMetadata!,
});

function transformers(): TransformerBuild[] {
  try {
    return [
      transformer(
        require('class-transformer/esm5/TransformOperationExecutor.js') as Exports,
        require('class-transformer/esm5/storage.js') as Exports,
      ),
      transformer(
        require('class-transformer/esm2015/TransformOperationExecutor.js') as Exports,
        require('class-transformer/esm2015/storage.js') as Exports,
      ),
    ];
  } catch {
    return [];
  }
}

function validators(): ValidatorBuild[] {
  try {
    return [
      validator(
        require('class-validator/esm5/validation/ValidationExecutor.js') as Exports,
        require('class-validator/esm5/validation/ValidationError.js') as Exports,
        require('class-validator/esm5/metadata/ValidationMetadata.js') as Exports,
      ),
      validator(
        require('class-validator/esm2015/validation/ValidationExecutor.js') as Exports,
        require('class-validator/esm2015/validation/ValidationError.js') as Exports,
        require('class-validator/esm2015/metadata/ValidationMetadata.js') as Exports,
      ),
    ];
  } catch {
    return [];
  }
}

export = { transformers, validators };
