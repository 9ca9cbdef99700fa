// This file is CommonJS so that it can load on demand. A bundler still finds each `require`.

/**
 * Loads the storages of class-transformer's two ES builds. Node cannot load those, so call it only
 * once the CommonJS build is known not to be in use: the library is then part of the bundle.
 */
export = function moduleStorages(): unknown[] {
  // Rollup turns a `require` of an external package into an import, unless it is within `try`.
  try {
    return [
      require('class-transformer/esm5/storage.js'),
      require('class-transformer/esm2015/storage.js'),
    ].map((module: { defaultMetadataStorage: unknown }) => module.defaultMetadataStorage);
  } catch {
    return [];
  }
};
