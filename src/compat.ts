/**
 * class-transformer's and class-validator's functions, with the same results.
 * @module embody/compat
 */
import './index.js';
import { exposureFeature } from './integrations/compat/exposure.js';
import { mappedTypesGuard } from './integrations/compat/mapped-types.js';
import { lateModelsFeature } from './integrations/compat/models.js';
import { install } from './metadata/feature.js';

install(exposureFeature);
install(lateModelsFeature);
install(mappedTypesGuard);

export * from './integrations/compat/functions.js';
