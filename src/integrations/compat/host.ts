import type { ModuleLoader, OtherBuilds } from './originals.js';

// This is the file for Node. The build for bundlers swaps it for `host.bundler.ts`.

/** Node loads only the CommonJS build of each library. */
export const otherBuilds: OtherBuilds = { transformers: () => [], validators: () => [] };

export const moduleLoader = (): ModuleLoader => ({
  cache: require.cache,
  extensions: require.extensions,
});
