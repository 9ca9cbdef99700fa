// class-transformer ships its metadata storage without types.
declare module 'class-transformer/*/storage.js' {
  export const defaultMetadataStorage: unknown;
}
