import { installCycles } from '../features/cycles/feature.js';

// For `cycles` under `embody/mini`.
installCycles();
