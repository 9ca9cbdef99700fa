import { coercionFeature } from '../features/coercion/feature.js';
import { install } from '../metadata/feature.js';

// For `coerce: true` under `embody/mini`.
install(coercionFeature);
