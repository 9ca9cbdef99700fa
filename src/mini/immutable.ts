// For `immutable` under `embody/mini`.
import { immutableFeature } from '../features/immutable/feature.js';
import { install } from '../metadata/feature.js';

install(immutableFeature);
