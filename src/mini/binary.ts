import { binaryFeature } from '../features/binary/feature.js';
import { install } from '../metadata/feature.js';

// For `Uint8Array`, `File` and `Blob` under `embody/mini`.
install(binaryFeature);
