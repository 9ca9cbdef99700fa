// Node gets a few bundled CommonJS files, since each file that it loads costs time, and thin .mjs
// wrappers, so that `import` and `require` share one copy of the metadata. Bundlers get a module
// for each source file through the `module` condition, so that they can leave most of them out.
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, relative, resolve } from 'node:path';
import { transformSync } from 'esbuild';
import { build } from 'rolldown';

const require = createRequire(import.meta.url);
const { bin } = require('../package.json');

const modulesIn = (folder) =>
  readdirSync(`src/${folder}`)
    .filter((file) => file.endsWith('.ts'))
    .map((file) => folder + basename(file, '.ts'));

const ENTRIES = [...modulesIn(''), ...modulesIn('mini/')];

/** The command, and the files that `embody types` has Node start from. */
const PROGRAMS = ['cli/main', 'cli/types/child', 'cli/types/hooks'];

/** NestJS 12 is ESM only. These entries hold no state, so a second copy of them does no harm. */
const REAL_MODULES = ['nest', 'swagger'];

const isPackage = (id) => /^[@a-z]/.test(id) && !id.startsWith('src/');

function tsc(...flags) {
  const command = [require.resolve('typescript/bin/tsc'), '--noEmit', 'false', ...flags];
  execFileSync(process.execPath, command, { stdio: 'inherit' });
}

/** Compiles one source file by itself, with a source map beside the output. */
function compile(source, output) {
  const { code, map } = transformSync(readFileSync(source, 'utf8'), {
    loader: 'ts',
    target: 'es2022',
    sourcemap: true,
    sourcefile: relative(dirname(output), source),
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
  });
  mkdirSync(dirname(output), { recursive: true });
  writeFileSync(output, `${code}//# sourceMappingURL=${basename(output)}.map\n`);
  writeFileSync(`${output}.map`, map);
}

const SOURCES = readdirSync('src', { recursive: true })
  .filter((file) => /(?<!\.d)\.c?ts$/.test(file))
  .map((file) => file.replaceAll('\\', '/'));

/** Compiles each `name.variant.ts` into the place of `name.ts`. */
function compileVariants(variant, folder) {
  const ending = `.${variant}.ts`;
  for (const file of SOURCES.filter((each) => each.endsWith(ending)))
    compile(`src/${file}`, `${folder}/${file.replace(ending, '.js')}`);
}

function buildForBundlers() {
  for (const file of SOURCES.filter((each) => !/\.(bundler|angular)\.ts$/.test(each)))
    compile(`src/${file}`, `dist/esm/${file.replace(/ts$/, 'js')}`);
  // A bundler may take any of a library's builds, which Node could not even load.
  compileVariants('bundler', 'dist/esm');
  const manifest = { type: 'module', sideEffects: EFFECTS, browser: IN_BROWSERS };
  writeFileSync('dist/esm/package.json', JSON.stringify(manifest));
}

/** Angular warns of each CommonJS file in a bundle, so it gets a copy that imports none. */
function buildForAngular() {
  for (const file of readdirSync('dist/esm', { recursive: true })) {
    if (!/\.(c?js|json)$/.test(file)) continue;
    const output = `dist/angular/${file}`;
    const map = relative(dirname(output), `dist/esm/${file}.map`).replaceAll('\\', '/');
    const code = readFileSync(`dist/esm/${file}`, 'utf8');
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, code.replace(/(?<=^\/\/# sourceMappingURL=).*/m, map));
  }
  compileVariants('angular', 'dist/angular');
  for (const [module, from, to] of IN_ANGULAR) {
    const path = `dist/angular/${module}.js`;
    writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
  }
  // It is a plain script, so it is an ES module as it stands once it lies in a package of those.
  const folder = dirname(require.resolve('reflect-metadata/lite'));
  for (const file of ['ReflectLite.js', 'LICENSE']) {
    cpSync(resolve(folder, file), `dist/angular/reflect-metadata/${file}`);
  }
}

/** A module, one of its imports, and what takes its place. */
const IN_ANGULAR = [
  ['mapper/install-all', 'reflect-metadata/lite', '../reflect-metadata/ReflectLite.js'],
];

/**
 * The modules that a bundler must keep even if none of their exports is used. The entries are spelled
 * out, because Rolldown takes `./*.js` for the files of every folder.
 */
const EFFECTS = [
  ...ENTRIES.map((entry) => `./${entry}.js`),
  './mapper/install-*.js',
  './reflect-metadata/*.js',
];

const SHARED = [
  /src[\\/](catalog|engine|types|metadata|calls|decorators|features)[\\/]/,
  /src[\\/](mapper[\\/](t|common)|.*[\\/]storage)\.ts$/,
];

/** What loading does nothing for goes into one file, but for the little that `embody/graph` needs. */
const CHUNKS = [
  { name: 'support', test: /src[\\/]support[\\/]/, priority: 1 },
  { name: 'shared', test: (id) => SHARED.some((pattern) => pattern.test(id)) },
];

const IN_BROWSERS = { './features/managed/inspect.js': './features/managed/inspect.browser.js' };

/** The package's `type` is for what is built. Taken for CommonJS, each source would be wrapped. */
const sourcesAreModules = {
  name: 'sources are modules',
  resolveId: (id, importer) =>
    importer ? resolve(dirname(importer), id.replace(/\.js$/, '.ts')) : resolve(id),
};

/**
 * Metro moves `const x = require(…)` to where `x` is used, so a chunk might never install its
 * features. It leaves a bare call alone. That goes on the same line, to keep the source map true.
 */
const eagerRequires = {
  name: 'eager requires',
  generateBundle(_, files) {
    for (const file of Object.values(files).filter(({ type }) => type === 'chunk')) {
      file.code = file.code.replace(/^(?:const|let) \w+ = (require\(".+"\);)$/gm, '$& $1');
    }
  },
};

const bundle = (names, output, plugins = []) =>
  build({
    input: Object.fromEntries(names.map((name) => [name, `src/${name}.ts`])),
    platform: 'node',
    external: isPackage,
    transform: { target: 'es2022' },
    plugins: [...plugins, sourcesAreModules],
    output: { dir: 'dist/cjs', sourcemap: true, comments: false, ...output },
  });

async function buildForNode() {
  tsc('--outDir', 'dist/cjs', '--declaration', '--emitDeclarationOnly');
  const output = {
    format: 'cjs',
    strict: true,
    esModule: true,
    generatedCode: { symbols: false },
    // Node reads and parses ASCII sooner.
    minify: {
      compress: false,
      mangle: false,
      codegen: { removeWhitespace: false, asciiOnly: true },
    },
    chunkFileNames: 'chunks/[name].js',
    // Each export is a getter. If two chunks' first exports had the same short name, V8 would keep
    // one chunk's in a dictionary, and would inline no call into that chunk.
    minifyInternalExports: false,
    codeSplitting: { groups: CHUNKS },
  };
  await bundle([...ENTRIES, ...PROGRAMS], output, [eagerRequires]);
  chmodSync(bin.embody, 0o755);
}

async function writeImportWrapper(entry) {
  const name = basename(entry);
  writeFileSync(`dist/cjs/${entry}.d.mts`, `export * from './${name}.js';\n`);
  if (REAL_MODULES.includes(entry)) return bundleAsModule(entry);
  // By name, since tools disagree on what the default export of a CommonJS file is.
  const names = Object.keys(require(`../dist/cjs/${entry}.js`));
  const statement = names.length > 0 ? `export { ${names.join(', ')} } from` : 'import';
  writeFileSync(`dist/cjs/${entry}.mjs`, `${statement} './${name}.js';\n`);
}

/**
 * Such an entry holds its own folder, and reaches the rest of embody only through other entries. Any
 * other import would give it a second copy of the metadata, so the build refuses one.
 */
function bundleAsModule(entry) {
  const folder = resolve('src/integrations', entry);
  const resolveId = (id, importer) => {
    if (!importer) return undefined;
    const path = resolve(dirname(importer), id);
    if (dirname(path) === folder) return undefined;
    if (dirname(path) === resolve('src'))
      return { id: `./${basename(id, '.js')}.mjs`, external: true };
    throw new Error(`${relative('.', importer)} imports ${id}. Export that from src/internal.ts`);
  };
  const output = { format: 'esm', entryFileNames: '[name].mjs' };
  return bundle([entry], output, [{ name: 'entries', resolveId }]);
}

rmSync('dist', { recursive: true, force: true });
buildForBundlers();
buildForAngular();
await buildForNode();
for (const entry of ENTRIES) await writeImportWrapper(entry);
