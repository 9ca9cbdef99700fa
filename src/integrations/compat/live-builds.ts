import { Expose } from 'class-transformer';
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import { TransformOperationExecutor } from 'class-transformer/cjs/TransformOperationExecutor.js';
import { ValidationError } from 'class-validator';
import { ValidationMetadata } from 'class-validator/cjs/metadata/ValidationMetadata.js';
import { ValidationError as CommonJSError } from 'class-validator/cjs/validation/ValidationError.js';
import { ValidationExecutor } from 'class-validator/cjs/validation/ValidationExecutor.js';
import { DefinitionError } from '../../support/errors.js';
import { writesTo } from '../class-transformer/copies.js';
import { otherBuilds } from './host.js';
import type { TransformerBuild, TransformerStorage, ValidatorBuild } from './originals.js';

/** The build that the program uses. The others are loaded only if that is not the CommonJS one. */
function live<Build>(commonJS: Build, others: () => Build[], isLive: (build: Build) => boolean) {
  const found = isLive(commonJS) ? commonJS : others().find(isLive);
  if (found) return found;
  throw new DefinitionError(
    'embody/compat cannot find the build of class-transformer or class-validator that the program uses. ' +
      "Have the bundler resolve the 'module' export condition",
  );
}

/** The build of class-transformer that the program's decorators write to. */
export const transformerBuild = live<TransformerBuild>(
  { Executor: TransformOperationExecutor, storage: defaultMetadataStorage as TransformerStorage },
  otherBuilds.transformers,
  ({ storage }) => writesTo(Expose, storage),
);

/** The build of class-validator whose errors the program knows. */
export const validatorBuild = live<ValidatorBuild>(
  { Executor: ValidationExecutor, errorClass: CommonJSError, ruleClass: ValidationMetadata },
  otherBuilds.validators,
  ({ errorClass }) => errorClass === ValidationError,
);
