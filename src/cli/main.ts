#!/usr/bin/env node
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { quote } from '../support/excerpt.js';
import { Failure, misuse, USAGE } from './failure.js';
import { generate } from './generate.js';
import { infer } from './infer.js';

const HELP = `${USAGE}

generate  prints TypeScript classes for the schemas of an OpenAPI document,
          or for a JSON Schema, in JSON or YAML.
infer     prints TypeScript classes that fit JSON samples. A file holds one
          document, or several: JSON Lines, or values as jq prints them.

The file - is standard input. A file may be compressed with gzip.

      --client     also generate an endpoint for each operation; implies --open
      --open       take enum members, tags and keys that the document lacks
      --mini       import from embody/mini
      --only A,B   generate only these schemas, operations and tags, and what
                   they need
      --check      write nothing, and exit with 1 if --out is out of date
  -n, --name NAME  the name of the root class (default: Root, or a schema's
                   title or file name)
  -o, --out FILE   write to FILE instead of standard output
  -h, --help       show this text
  -v, --version    show the version

Exit codes: 0 done, 1 a file could not be read or written or is out of date,
2 wrong usage.
`;

const FOR_GENERATE = {
  only: { type: 'string', multiple: true },
  client: { type: 'boolean' },
  open: { type: 'boolean' },
  mini: { type: 'boolean' },
  check: { type: 'boolean' },
} as const;

const OPTIONS = {
  ...FOR_GENERATE,
  name: { type: 'string', short: 'n' },
  out: { type: 'string', short: 'o' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

function parseArguments(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw misuse((error as Error).message.split(/\.\s/)[0]!);
  }
}

async function main(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments(args);
  const [command, ...files] = positionals;
  const misplaced = Object.keys(FOR_GENERATE).find((name) => name in values);
  if (values.help || command === 'help') process.stdout.write(HELP);
  else if (values.version) {
    const manifest = await readFile(join(__dirname, '../../../package.json'), 'utf8');
    console.log((JSON.parse(manifest) as { version: string }).version);
  } else if (command === 'generate') await generate(files, values);
  else if (command !== 'infer') {
    throw misuse(command ? `there is no command ${quote(command)}` : 'name a command');
  } else if (misplaced) throw misuse(`--${misplaced} is for generate`);
  else await infer(files, values);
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
