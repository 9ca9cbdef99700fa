import { ignoreCaseFeature } from '../features/ignore-case/feature.js';
import { install } from '../metadata/feature.js';

// For `ignoreCase` under `embody/mini`.
install(ignoreCaseFeature);
