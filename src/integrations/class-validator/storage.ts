import type { MetadataStorage } from 'class-validator';

/** class-validator keeps its rules on a global, so a program that has not loaded it has none. */
export const validatorStorage = () =>
  (globalThis as { classValidatorMetadataStorage?: MetadataStorage }).classValidatorMetadataStorage;
