// The features that `Mapper` has. The others come with their decorators.
import 'reflect-metadata/lite';
import './install-base.js';
import { installCoercion } from '../features/coercion/feature.js';
import { installCycles } from '../features/cycles/feature.js';
import { layoutFeature } from '../features/layout/feature.js';
import { losslessFeature } from '../features/lossless/feature.js';
import { managedFeature } from '../features/managed/feature.js';
import { outputFeature } from '../features/output/feature.js';
import { installPrototypeFields } from '../features/prototype-fields/feature.js';
import { installSpeed } from '../features/speed/install.js';
import { installStores } from '../features/stores/feature.js';
import { unknownKeysFeature } from '../features/unknown-keys/feature.js';
import { ruleGuard } from '../integrations/class-validator/guard.js';
import { install } from '../metadata/feature.js';

installSpeed();
installCoercion();
install(managedFeature);
installPrototypeFields();
installStores();
installCycles();
install(outputFeature);
install(layoutFeature);
install(unknownKeysFeature);
install(losslessFeature);
install(ruleGuard("Import from 'embody', not 'embody/core'"));
