import { existsSync } from 'node:fs';
import { join, parse, relative } from 'node:path';

/** The path of a source file's JavaScript, if that lay beside it. */
export const withOutputExtension = (file: string) => file.replace(/\.([cm]?)tsx?$/, '.$1js');

/** Where the compiler has put a TypeScript file's JavaScript, within `folder`, if it has. */
export function compiledFile(folder: string, file: string): string | undefined {
  const output = withOutputExtension(file);
  if (output === file) return undefined;
  const path = join(folder, relative(parse(file).root, output));
  // JSX that the compiler preserves keeps an extension of its own.
  return [path, `${path}x`].find(existsSync);
}
