// For `args` under `embody/mini`.
import { argsFeature } from '../features/args/feature.js';
import { install } from '../metadata/feature.js';

install(argsFeature);
