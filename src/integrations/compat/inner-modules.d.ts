// Both libraries ship these modules without types.

declare module 'class-transformer/*/TransformOperationExecutor.js' {
  export const TransformOperationExecutor: typeof import('./originals.js').TransformExecutor;
}

declare module 'class-transformer/*/default-options.constant.js' {
  export const defaultOptions: import('class-transformer').ClassTransformOptions;
}

declare module 'class-validator/*/ValidationExecutor.js' {
  export const ValidationExecutor: typeof import('./originals.js').ValidationExecutor;
}

declare module 'class-validator/*/ValidationError.js' {
  export const ValidationError: unknown;
}

declare module 'class-validator/*/ValidationMetadata.js' {
  export const ValidationMetadata: new () => object;
}
