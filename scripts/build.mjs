// Node gets one CommonJS build with thin .mjs wrappers, so that `import` and `require` share one
// copy of the metadata. Bundlers get real ES modules through the `module` condition.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const { exports: entries, bin } = require('../package.json');

function tsc(...flags) {
  const command = [require.resolve('typescript/bin/tsc'), '--noEmit', 'false', ...flags];
  execFileSync(process.execPath, command, { stdio: 'inherit' });
}

rmSync('dist', { recursive: true, force: true });
tsc('--outDir', 'dist/cjs', '--declaration');
tsc('--outDir', 'dist/esm', '--module', 'es2022', '--moduleResolution', 'bundler', '--noCheck');
writeFileSync('dist/esm/package.json', '{ "type": "module" }\n');

// A bundler may take any of class-transformer's builds, which Node could not even load.
renameSync(
  'dist/esm/interop/transformer-copies.bundler.js',
  'dist/esm/interop/transformer-copies.js',
);
for (const ending of ['js', 'd.ts'])
  rmSync(`dist/cjs/interop/transformer-copies.bundler.${ending}`);

for (const { default: path } of Object.values(entries).filter((entry) => entry.default)) {
  const stem = path.replace(/\.js$/, '');
  const name = stem.split('/').at(-1);
  const wrapper =
    name === 'nest'
      ? // NestJS 12 is ESM only. This entry holds no state, so a second copy does no harm.
        readFileSync('dist/esm/nest.js', 'utf8').replace("'./index.js'", "'./index.mjs'")
      : `import entry from './${name}.js';\nexport const { ${Object.keys(require(`../${path}`)).join(', ')} } = entry;\n`;
  writeFileSync(`${stem}.mjs`, wrapper);
  writeFileSync(`${stem}.d.mts`, `export * from './${name}.js';\n`);
}
chmodSync(bin.embody, 0o755);
