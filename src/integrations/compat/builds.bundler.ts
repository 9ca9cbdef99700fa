import { defaultMetadataStorage as cjsStorage } from 'class-transformer/cjs/storage.js';
import { TransformOperationExecutor as CjsTransformer } from 'class-transformer/cjs/TransformOperationExecutor.js';
import { defaultMetadataStorage as es2015Storage } from 'class-transformer/esm2015/storage.js';
import { TransformOperationExecutor as Es2015Transformer } from 'class-transformer/esm2015/TransformOperationExecutor.js';
import { defaultMetadataStorage as es5Storage } from 'class-transformer/esm5/storage.js';
import { TransformOperationExecutor as Es5Transformer } from 'class-transformer/esm5/TransformOperationExecutor.js';
import { ValidationMetadata as CjsRule } from 'class-validator/cjs/metadata/ValidationMetadata.js';
import { ValidationError as CjsError } from 'class-validator/cjs/validation/ValidationError.js';
import { ValidationExecutor as CjsValidator } from 'class-validator/cjs/validation/ValidationExecutor.js';
import { ValidationMetadata as Es2015Rule } from 'class-validator/esm2015/metadata/ValidationMetadata.js';
import { ValidationError as Es2015Error } from 'class-validator/esm2015/validation/ValidationError.js';
import { ValidationExecutor as Es2015Validator } from 'class-validator/esm2015/validation/ValidationExecutor.js';
import { ValidationMetadata as Es5Rule } from 'class-validator/esm5/metadata/ValidationMetadata.js';
import { ValidationError as Es5Error } from 'class-validator/esm5/validation/ValidationError.js';
import { ValidationExecutor as Es5Validator } from 'class-validator/esm5/validation/ValidationExecutor.js';
import type { Builds, TransformerStorage } from './originals.js';

/** A bundler may have taken any build of either library. */
export const builds: Builds = {
  transformers: [
    { Executor: CjsTransformer, storage: cjsStorage as TransformerStorage },
    { Executor: Es5Transformer, storage: es5Storage as TransformerStorage },
    { Executor: Es2015Transformer, storage: es2015Storage as TransformerStorage },
  ],
  validators: [
    { Executor: CjsValidator, errorClass: CjsError, ruleClass: CjsRule },
    { Executor: Es5Validator, errorClass: Es5Error, ruleClass: Es5Rule },
    { Executor: Es2015Validator, errorClass: Es2015Error, ruleClass: Es2015Rule },
  ],
};

/** A bundle does not tell. */
export const loadedModules = (): string[] => [];
