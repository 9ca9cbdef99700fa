import { omitDefaultsFeature } from '../features/omit-defaults/feature.js';
import { install } from '../metadata/feature.js';

// For `omitDefaults` under `embody/mini`.
install(omitDefaultsFeature);
