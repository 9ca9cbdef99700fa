import { storesFeature } from '../features/stores/feature.js';
import { install } from '../metadata/feature.js';

// For lazy and coerced fields in MobX, Vue or Immer under `embody/mini`.
install(storesFeature);
