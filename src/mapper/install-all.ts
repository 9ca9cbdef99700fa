// The features that `Mapper` has. Coercions and delegation come with their decorators.
import 'reflect-metadata/lite';
import './install-base.js';
import { losslessFeature } from '../features/lossless/feature.js';
import { managedFeature } from '../features/managed/feature.js';
import { unknownKeysFeature } from '../features/unknown-keys/feature.js';
import { ruleGuard } from '../integrations/class-validator/guard.js';
import { install } from '../metadata/feature.js';

install(managedFeature);
install(unknownKeysFeature);
install(losslessFeature);
install(ruleGuard("Import from 'embody', not 'embody/core'"));
