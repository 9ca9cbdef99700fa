import { installPrototypeFields } from '../features/prototype-fields/feature.js';

// For `accessors: 'prototype'` under `embody/mini`.
installPrototypeFields();
