import { readFileSync } from 'node:fs';
import type { LoadFnOutput, LoadHookContext } from 'node:module';
import { fileURLToPath } from 'node:url';
import { compiledFile } from './compiled-files.js';

// Node's hooks for ES modules. They lie under tsx's, and give it compiled code in place of a source.

let folder: string;

export function initialize(compiled: string): void {
  folder = compiled;
}

export function load<Next>(
  url: string,
  context: LoadHookContext,
  nextLoad: (url: string, context: LoadHookContext) => Next,
): LoadFnOutput | Next {
  const isModule = url.startsWith('file:') && context.format?.startsWith('module');
  const file = isModule && compiledFile(folder, fileURLToPath(url));
  if (!file) return nextLoad(url, context);
  return { format: 'module', source: readFileSync(file, 'utf8'), shortCircuit: true };
}
