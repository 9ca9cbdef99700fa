import { installCoercion } from '../features/coercion/feature.js';

// For `coerce: true` under `embody/mini`.
installCoercion();
