// The features that `Mapper` has. The others come with their decorators.
import 'reflect-metadata/lite';
import './install-base.js';
import { allFastPaths } from '../engine/fast/fast-paths.js';
import { useFastPaths } from '../engine/parts.js';
import { installCoercion } from '../features/coercion/feature.js';
import { losslessFeature } from '../features/lossless/feature.js';
import { managedFeature } from '../features/managed/feature.js';
import { unknownKeysFeature } from '../features/unknown-keys/feature.js';
import { ruleGuard } from '../integrations/class-validator/guard.js';
import { install } from '../metadata/feature.js';

useFastPaths(allFastPaths);
installCoercion();
install(managedFeature);
install(unknownKeysFeature);
install(losslessFeature);
install(ruleGuard("Import from 'embody', not 'embody/core'"));
