import type { Mode } from '../../engine/converter.js';
import type { Branch } from '../../engine/parts.js';
import { services } from '../../engine/services.js';
import type { Step } from '../../engine/step.js';

/** Past this many cases, a lookup is faster than testing for each. */
const MAX_BRANCHES = 16;

/** Compiles a step that tests for each branch and falls back to `general`. Returns `general` if it cannot. */
export const withBranches = (general: Step, branches: Branch[], mode: Mode): Step =>
  (branches.length <= MAX_BRANCHES &&
    services.fastPaths?.choice({ branches, general, isExclusive: true }, mode)) ||
  general;
