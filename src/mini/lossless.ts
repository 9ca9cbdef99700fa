import { losslessFeature } from '../features/lossless/feature.js';
import { install } from '../metadata/feature.js';

// For `lossless` under `embody/mini`.
install(losslessFeature);
