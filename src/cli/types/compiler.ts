import { spawnSync } from 'node:child_process';
import { dirname, join, parse } from 'node:path';
import { Failure } from '../failure.js';
import { compiledFile } from './compiled-files.js';
import type { ModuleFile } from './job.js';
import { isTypeScript } from './modules.js';
import { findTool, notInstalled } from './packages.js';
import { type Project, shownPath, withReferences } from './project.js';

// tsx emits no `design:type`, and only a compiler that sees the whole program knows that an imported
// enum is a String. So under `emitDecoratorMetadata`, tsx is given what the project's own tsc makes.

/** Only JavaScript is written, whatever the project says. Stale types must not stop that. */
const ONLY_JAVASCRIPT = {
  noCheck: true,
  noEmit: false,
  noEmitOnError: false,
  emitDeclarationOnly: false,
  declaration: false,
  declarationMap: false,
  declarationDir: null,
  composite: false,
  incremental: false,
  tsBuildInfoFile: null,
  sourceMap: false,
  inlineSourceMap: true,
  pretty: false,
};

const SYNTAX_ERROR = /\berror TS1\d{3}:/;

/** Gives what the compiler has printed. Its command line is all that versions 5, 6 and 7 share. */
function compileProject(project: Project, outDir: string): string {
  const manifest = findTool(project.path, 'typescript/package.json');
  if (!manifest) throw notInstalled(`emitDecoratorMetadata in ${shownPath(project)}`, 'typescript');
  const rootDir = parse(project.path).root;
  const options = { ...ONLY_JAVASCRIPT, project: project.path, rootDir, outDir };
  const flags = Object.entries(options).flatMap(([name, value]) => [`--${name}`, String(value)]);
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [join(dirname(manifest), 'bin/tsc'), ...flags],
    { encoding: 'utf8', maxBuffer: Infinity },
  );
  // The compiler writes what it can of a file that it cannot parse.
  const errors = stdout.split(/\r?\n/).filter((line) => SYNTAX_ERROR.test(line));
  if (errors.length > 0) throw new Failure(1, ...errors);
  return (stdout + stderr).trim();
}

const emitsMetadata = ({ config }: Project) => !!config.compilerOptions?.emitDecoratorMetadata;

/** Gives the folder with the project's JavaScript, if it has to be made by the project's compiler. */
export function compileForMetadata(project: Project, modules: ModuleFile[], scratch: string) {
  const typed = modules.filter(isTypeScript);
  const projects = typed.length > 0 ? withReferences(project).filter(emitsMetadata) : [];
  if (projects.length === 0) return undefined;
  const folder = join(scratch, 'compiled');
  const printed = projects.map((each) => compileProject(each, folder)).filter(Boolean);
  const missed = emitsMetadata(project) && typed.find(({ file }) => !compiledFile(folder, file));
  if (!missed) return folder;
  const remedy = 'Include it there, or name its tsconfig file with --project';
  const problem = `${shownPath(project)} does not compile ${missed.shown}. ${remedy}`;
  throw new Failure(1, problem, ...printed);
}
