import { unknownKeysFeature } from '../features/unknown-keys/feature.js';
import { install } from '../metadata/feature.js';

// For `unknownKeys` under `embody/mini`.
install(unknownKeysFeature);
