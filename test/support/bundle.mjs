import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

/** The size of all that an entry point exports, minified and gzipped. */
export function bundleBytes(entry, resolveDir = process.cwd()) {
  const { outputFiles } = buildSync({
    stdin: { contents: `export * from '${entry}';`, resolveDir },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}
