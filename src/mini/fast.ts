import { installSpeed } from '../features/speed/install.js';

// For generated code and the other quick ways under `embody/mini`, which are several times as fast.
installSpeed();
