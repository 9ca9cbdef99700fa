import { outputFeature } from '../features/output/feature.js';
import { install } from '../metadata/feature.js';

// For `exact` and `omitNull` under `embody/mini`.
install(outputFeature);
