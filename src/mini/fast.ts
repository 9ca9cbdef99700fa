import { allFastPaths } from '../engine/fast/fast-paths.js';
import { useFastPaths } from '../engine/parts.js';

// For generated code under `embody/mini`, which is several times as fast.
useFastPaths(allFastPaths);
