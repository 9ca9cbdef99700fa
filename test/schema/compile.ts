import { spawnSync } from 'node:child_process';
import { transformSync } from '@swc/core';

function exportsOf(code: string): any {
  const exports = {};
  new Function('exports', 'require', code)(exports, require);
  return exports;
}

/** Runs a module without checking its types, which is far quicker, and gives its exports. */
export function run(source: string): any {
  const { code } = transformSync(source, {
    swcrc: false,
    jsc: {
      parser: { syntax: 'typescript', decorators: true },
      transform: { legacyDecorator: true },
      target: 'es2022',
    },
    module: { type: 'commonjs' },
  });
  return exportsOf(code);
}

const queued: string[] = [];
let compiled: { errors: string; outputs: string[][] } | undefined;

function compileQueued(): typeof compiled {
  const { stdout, stderr } = spawnSync(process.execPath, [require.resolve('./compiler.cjs')], {
    input: JSON.stringify(queued),
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  return stderr ? { errors: stderr, outputs: [] } : JSON.parse(stdout);
}

/**
 * Queues a module for the compiler, which starts once for a whole test file. The function checks it
 * in both decorator modes, with and without `embody/strict`, and gives each mode's exports.
 */
export function compileLater(source: string): () => any[] {
  const index = queued.push(source) - 1;
  return () => {
    const { errors, outputs } = (compiled ??= compileQueued()!);
    if (errors) throw new Error(errors);
    return outputs.map((modules) => exportsOf(modules[index]));
  };
}
