import moduleBuilds from './module-builds.cjs';
import type { ModuleLoader, OtherBuilds } from './originals.js';

/** A bundler may have taken any build of either library. */
export const otherBuilds: OtherBuilds = moduleBuilds;

/** Node's loader, if the bundle runs in Node 20.16 or later. An import would break a browser's bundle. */
export function moduleLoader(): ModuleLoader {
  const node = (globalThis as { process?: Partial<NodeJS.Process> }).process;
  return node?.getBuiltinModule?.('node:module').createRequire(node.execPath!) ?? {};
}
