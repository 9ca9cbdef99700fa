import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const COMMON =
  '--ignoreConfig --strict --noUnusedLocals --isolatedModules --skipLibCheck --types node --lib es2023,esnext.decorators --target es2022 --module node20 --rootDir .';
const DIALECTS = ['--experimentalDecorators --emitDecoratorMetadata', ''];

/** Compiles modules under `strict` in both decorator modes, runs them, and gives each mode's exports. */
export function compileAndRun(sources: string[]): any[][] {
  // Within the project, 'embody' resolves to the built package by its own name.
  const cwd = resolve(__dirname, `../../.scratch/modules-${process.pid}`);
  mkdirSync(cwd, { recursive: true });
  sources.forEach((source, index) => writeFileSync(join(cwd, `${index}.ts`), source));
  try {
    return DIALECTS.map((dialect) => {
      const flags = `${COMMON} ${dialect}`.trim().split(' ');
      const files = sources.map((_, index) => `${index}.ts`);
      try {
        execFileSync(
          process.execPath,
          [require.resolve('typescript/bin/tsc'), ...flags, ...files],
          { cwd },
        );
      } catch (error: any) {
        throw new Error(String(error.stdout), { cause: error });
      }
      return sources.map((_, index) => {
        const exports = {};
        new Function('exports', 'require', readFileSync(join(cwd, `${index}.js`), 'utf8'))(
          exports,
          require,
        );
        return exports;
      });
    });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
