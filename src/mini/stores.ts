import { installStores } from '../features/stores/feature.js';

// For lazy and coerced fields in MobX, Vue or Immer under `embody/mini`.
installStores();
