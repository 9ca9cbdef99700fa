import type { Feature } from '../../metadata/feature.js';
import { binaryType } from '../../types/binary.js';

/** `Uint8Array`, `File` and `Blob` as types. */
export const binaryFeature: Feature = { name: 'binary', services: { binaryType } };
