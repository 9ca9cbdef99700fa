import { cyclesFeature } from '../features/cycles/feature.js';
import { install } from '../metadata/feature.js';

// For `cycles` under `embody/mini`.
install(cyclesFeature);
