import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { FileOptions } from '../../schema/typings/file.js';
import { HEADER } from '../../schema/typings/header.js';
import { listOf } from '../../support/excerpt.js';
import { namings } from '../../support/naming.js';
import { Failure, misuse } from '../failure.js';
import { refuseIfOutOfDate, refuseToOverwrite, write } from '../output.js';
import { compileForMetadata } from './compiler.js';
import type { Job, Outcome } from './job.js';
import { findModules } from './modules.js';
import { findLoader, ownFile, refuseOtherCopy } from './packages.js';
import { projectOf, writeLoaderConfig } from './project.js';

interface Options {
  naming?: string;
  standalone?: boolean;
  project?: string;
  check?: boolean;
  out?: string;
}

function fileOptionsIn({ naming, standalone }: Options): FileOptions {
  if (naming !== undefined && !Object.hasOwn(namings, naming))
    throw misuse(`--naming is one of ${listOf(Object.keys(namings))}`);
  return { naming: naming as FileOptions['naming'], standalone };
}

/** The modules run in a process of their own, since they may print, exit, or leave a server running. */
async function runInChild(job: Job, tsconfig: string): Promise<string> {
  const child = fork(ownFile('dist/cjs/cli/types/child.js'), {
    // Standard output is for the types.
    stdio: ['ignore', process.stderr, process.stderr, 'ipc'],
    env: { ...process.env, TSX_TSCONFIG_PATH: tsconfig },
  });
  let outcome: Outcome | undefined;
  // A module may send messages of its own, as one that expects a process manager does.
  child.on('message', (message: { embody?: Outcome } | null) => (outcome ??= message?.embody));
  child.send(job);
  const [code, signal] = (await once(child, 'close')) as [number | null, string | null];
  if (!outcome) {
    const how = signal ?? `exit code ${code}`;
    throw new Failure(1, `the process ended (${how}) before the modules had loaded`);
  }
  if ('problems' in outcome) throw new Failure(1, ...outcome.problems);
  return outcome.source;
}

async function sourceFor(files: string[], given: Options, out: string | undefined) {
  const options = fileOptionsIn(given);
  const modules = findModules(files, out);
  refuseOtherCopy(modules);
  const loader = findLoader(modules);
  const project = projectOf(modules, given.project);
  const scratch = await mkdtemp(join(tmpdir(), 'embody-types-'));
  try {
    const compiled = project && compileForMetadata(project, modules, scratch);
    const tsconfig = writeLoaderConfig(project, modules, scratch);
    return await runInChild({ modules, options, loader, compiled }, tsconfig);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** The files without the command's own output, which a pattern such as `src/*.ts` also matches. */
async function withoutOutput(files: string[], out: string | undefined): Promise<string[]> {
  const saved = out && (await readFile(out, 'utf8').catch(() => ''));
  if (!out || !saved?.trimStart().startsWith(HEADER)) return files;
  return files.filter((file) => resolve(file) !== resolve(out));
}

export async function types(named: string[], given: Options): Promise<void> {
  const out = given.out === '-' ? undefined : given.out;
  const files = await withoutOutput(named, out);
  if (files.length === 0) throw misuse('name at least one module');
  if (given.check && !out) throw misuse('--check needs the file to compare with, as --out');
  await refuseToOverwrite(out, files, 'module');
  const source = await sourceFor(files, given, out);
  await (given.check ? refuseIfOutOfDate(out!, source) : write(out, source));
}
