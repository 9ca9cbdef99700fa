import { allFastPaths } from '../../engine/fast/fast-paths.js';
import type { Feature } from '../../metadata/feature.js';
import { privateSlot } from '../../support/private-slot.js';
import { compileCreator } from '../model/compile-creator.js';
import { compileEnvelopeDeflater, compileEnvelopeInflater } from './compile-envelope.js';
import { compilePicker } from './compile-picker.js';
import { quickStep } from './quick-steps.js';
import { recentSettings } from './recent-options.js';

/** Supplies the optimizations. None of them changes a result. */
export const speedFeature: Feature = {
  name: 'speed',
  services: {
    compileCreator,
    compileEnvelopeDeflater,
    compileEnvelopeInflater,
    compilePicker,
    fastPaths: allFastPaths,
    lastRoots: privateSlot(),
    quickStep,
    recentSettings,
  },
};
