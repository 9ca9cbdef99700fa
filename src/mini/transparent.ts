// For `transparent` under `embody/mini`.
import { transparentFeature } from '../features/transparent/feature.js';
import { install } from '../metadata/feature.js';

install(transparentFeature);
