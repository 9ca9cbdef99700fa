import './index.js';
import { mappedTypesGuard } from './integrations/compat/mapped-types.js';
import { install } from './metadata/feature.js';

install(mappedTypesGuard);

export * from './integrations/compat/functions.js';
