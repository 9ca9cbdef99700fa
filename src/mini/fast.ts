import { speedFeature } from '../features/speed/feature.js';
import { install } from '../metadata/feature.js';

// For generated code and the other quick ways under `embody/mini`, which are several times as fast.
install(speedFeature);
