import { prototypeFeature } from '../features/prototype-fields/feature.js';
import { install } from '../metadata/feature.js';

// For `accessors: 'prototype'` under `embody/mini`.
install(prototypeFeature);
