import { managedFeature } from '../features/managed/feature.js';
import { install } from '../metadata/feature.js';

// For `readonly`, `onChange` and `checkWrites` under `embody/mini`.
install(managedFeature);
