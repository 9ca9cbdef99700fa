import { rulesFeature } from '../features/rules/feature.js';
import { warnIfRegisteredElsewhere } from '../integrations/compat/registration.js';
import { followNestMappedTypes } from '../integrations/derived/nest-mapped-types.js';
import { dtoFeature } from '../integrations/dto/feature.js';
import { install } from '../metadata/feature.js';

// The features that read class-validator's and class-transformer's decorators.
install(rulesFeature);
install(dtoFeature);
followNestMappedTypes();
warnIfRegisteredElsewhere();
