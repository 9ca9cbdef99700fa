/**
 * class-transformer's and class-validator's functions, with the same results.
 * @module embody/compat
 */
import './index.js';
import { exposureFeature } from './integrations/compat/exposure.js';
import { teachOriginals } from './integrations/compat/fail-safe.js';
import { lateModelsFeature } from './integrations/compat/models.js';
import { checkFailSafe, checkLibraries } from './integrations/compat/self-check.js';
import { allowTakeovers } from './integrations/compat/takeover.js';
import { install } from './metadata/feature.js';

install(exposureFeature);
install(lateModelsFeature);
checkLibraries();
teachOriginals();
allowTakeovers();
checkFailSafe();

export * from './integrations/compat/functions.js';
