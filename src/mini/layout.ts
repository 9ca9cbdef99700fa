import { layoutFeature } from '../features/layout/feature.js';
import { install } from '../metadata/feature.js';

// For `flatten` and `rest` under `embody/mini`.
install(layoutFeature);
