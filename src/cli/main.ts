#!/usr/bin/env node
import { mkdir, readFile, realpath, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { Inference } from '../schema/infer/inference.js';
import { print } from '../schema/infer/print.js';
import { quote } from '../support/excerpt.js';
import { readSamples, reasonOf } from './samples.js';

const HELP = `Usage: embody infer FILE... [--name NAME] [--out FILE]

Prints TypeScript classes that fit the JSON samples. A file holds one
document, or one on each line (JSON Lines). The file - is standard input.

  -n, --name NAME  the name of the root class (default: Root)
  -o, --out FILE   write to FILE instead of standard output
  -h, --help       show this text
  -v, --version    show the version

Exit codes: 0 done, 1 a file could not be read or written, 2 wrong usage.
`;

const OPTIONS = {
  name: { type: 'string', short: 'n' },
  out: { type: 'string', short: 'o' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

class Failure extends Error {
  constructor(
    readonly exitCode: number,
    ...lines: string[]
  ) {
    super(lines.map((line) => `embody: ${line}`).join('\n'));
  }
}

const misuse = (problem: string) => new Failure(2, `${problem}\n\n${HELP.split('\n')[0]}`);

function parseArguments(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw misuse((error as Error).message.split(/\.\s/)[0]!);
  }
}

const resolved = (file: string) => realpath(file).catch(() => file);

/** By way of a second file, so that a failure leaves the old one whole. */
async function save(file: string, source: string): Promise<void> {
  const target = await resolved(file);
  const draft = `${target}.${process.pid}.tmp`;
  try {
    await mkdir(dirname(target), { recursive: true });
    await writeFile(draft, source);
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw new Failure(1, `cannot write ${file}: ${reasonOf(error)}`);
  }
}

/**
 * What `readSamples` gives: parsed documents, within the depth limit, one at a time. None is kept.
 * A top-level array may come in pieces, each an array of some of its elements (`[a]`, `[b, c]`),
 * with the same result as the whole. An empty one comes as `[]`.
 */
type Samples = AsyncIterable<unknown> | Promise<Iterable<unknown>>;

async function observeAll(samples: Samples, inference: Inference): Promise<void> {
  for await (const sample of await samples) inference.add(sample);
}

async function infer(files: string[], { name = 'Root', out }: { name?: string; out?: string }) {
  if (files.length === 0) throw misuse('name at least one file, or - for standard input');
  if (out && (await Promise.all(files.map(resolved))).includes(await resolved(out))) {
    throw misuse(`--out would overwrite the sample ${out}`);
  }
  const inference = new Inference();
  const problems: string[] = [];
  for (const file of new Set(files)) {
    try {
      await observeAll(readSamples(file), inference);
    } catch (error) {
      problems.push(`${file === '-' ? 'standard input' : file}: ${reasonOf(error)}`);
    }
  }
  if (problems.length > 0) throw new Failure(1, ...problems);
  const source = print(inference.finish(name), name);
  if (out === undefined || out === '-') process.stdout.write(source);
  else await save(out, source);
}

async function main(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments(args);
  const [command, ...files] = positionals;
  if (values.help || command === 'help') process.stdout.write(HELP);
  else if (values.version) {
    const manifest = await readFile(join(__dirname, '../../../package.json'), 'utf8');
    console.log((JSON.parse(manifest) as { version: string }).version);
  } else if (command === 'infer') await infer(files, values);
  else throw misuse(command ? `there is no command ${quote(command)}` : 'name a command');
}

// A reader such as `head` may stop early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

main(process.argv.slice(2)).catch((error: unknown) => {
  if (!(error instanceof Failure)) throw error;
  console.error(error.message);
  process.exitCode = error.exitCode;
});
