// Reads a JSON list of modules from standard input, and compiles them four ways in one process, so
// that the libraries are parsed once. Prints the errors, and each decorator mode's JavaScript.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const ts = require('typescript');

const { options: COMMON } = ts.convertCompilerOptionsFromJson(
  {
    strict: true,
    noUnusedLocals: true,
    noImplicitOverride: true,
    isolatedModules: true,
    skipLibCheck: true,
    types: ['node'],
    lib: ['es2023', 'esnext.decorators'],
    target: 'es2022',
    module: 'node20',
  },
  __dirname,
);
const DIALECTS = [{ experimentalDecorators: true, emitDecoratorMetadata: true }, {}];

// Within the project, 'embody' resolves to the built package by its own name.
const sources = JSON.parse(readFileSync(0, 'utf8'));
const names = sources.map((_, index) => join(__dirname, `module-${index}.ts`));
const strict = join(__dirname, 'module-strict.ts');
const texts = new Map(names.map((name, index) => [name, sources[index]]));
texts.set(strict, "import 'embody/strict';");

const host = ts.createCompilerHost(COMMON);
const { getSourceFile, readFile } = host;
const parsed = new Map();
host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
host.readFile = (name) => texts.get(name) ?? readFile(name);
host.getSourceFile = (name, ...rest) => {
  if (!parsed.has(name)) parsed.set(name, getSourceFile(name, ...rest));
  return parsed.get(name);
};

const errors = [];

function checked(files, dialect) {
  const program = ts.createProgram(files, { ...COMMON, ...dialect }, host);
  errors.push(...ts.getPreEmitDiagnostics(program));
  return program;
}

const outputs = DIALECTS.map((dialect) => {
  checked([...names, strict], dialect);
  const written = new Map();
  checked(names, dialect).emit(undefined, (name, text) => written.set(name, text));
  return names.map((name) => written.get(name.replace(/ts$/, 'js')));
});
const report = ts.formatDiagnostics(ts.sortAndDeduplicateDiagnostics(errors), host);
console.log(JSON.stringify({ errors: report, outputs }));
