import { Expose } from 'class-transformer';
import { ValidationError } from 'class-validator';
import { DefinitionError } from '../../support/errors.js';
import { builds } from './builds.js';

function live<Build>(candidates: Build[], isLive: (build: Build) => boolean): Build {
  const found = candidates.find(isLive);
  if (found) return found;
  throw new DefinitionError(
    'embody/compat cannot find the build of class-transformer or class-validator that the program uses. ' +
      "Have the bundler resolve the 'module' export condition",
  );
}

/** The build of class-transformer that the program's decorators write to. */
export const transformerBuild = live(builds.transformers, ({ storage }) => {
  class Probe {}
  Expose()(Probe);
  return storage._exposeMetadatas.delete(Probe);
});

/** The build of class-validator whose errors the program knows. */
export const validatorBuild = live(
  builds.validators,
  ({ errorClass }) => errorClass === ValidationError,
);
