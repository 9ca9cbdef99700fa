// `t` is a module's namespace, from which Vite, Rollup and webpack drop the members that a program
// does not use. esbuild cannot, once a namespace has been exported again, but it does drop a
// TypeScript enum if only its constants are used. So for esbuild `embody/mini` exports `t` as an
// enum, and a model that needs only `t.int` brings none of the other types.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

export async function writeEsbuildEntry(folder) {
  const types = await import(pathToFileURL(join(folder, 'mapper/t.js')));
  const members = Object.keys(types).map((name) =>
    name === 'int' ? "int = 't.int'" : `${name} = types.${name}`,
  );
  writeFileSync(
    join(folder, 'mapper/t.esbuild.ts'),
    `import * as types from './t.js';\nexport enum t {\n  ${members.join(',\n  ')},\n}\n`,
  );
  writeFileSync(
    join(folder, 'mini.esbuild.js'),
    "export * from './mini.js';\nexport { t } from './mapper/t.esbuild.ts';\n",
  );
}
