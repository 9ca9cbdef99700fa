import { useLastRoots } from '../../calls/last-root.js';
import { wrapOptionResolver } from '../../calls/settings.js';
import { allFastPaths } from '../../engine/fast/fast-paths.js';
import { useFastPaths } from '../../engine/parts.js';
import { useQuickSteps } from '../../types/quick-steps.js';
import { LastRoot } from './last-root.js';
import { quickSteps } from './quick-steps.js';
import { withRecentOptions } from './recent-options.js';

let installed = false;

/** Everything that makes mapping quicker and changes no result. */
export function installSpeed(): void {
  if (installed) return;
  installed = true;
  useFastPaths(allFastPaths);
  useLastRoots(LastRoot);
  useQuickSteps(quickSteps);
  wrapOptionResolver(withRecentOptions);
}
