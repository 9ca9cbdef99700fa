import { installBinaryTypes } from '../types/binary.js';

// For `Uint8Array`, `File` and `Blob` under `embody/mini`.
installBinaryTypes();
