#!/usr/bin/env node
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { quote } from '../support/excerpt.js';
import { Failure, misuse, USAGE } from './failure.js';
import { generate } from './generate.js';
import { infer } from './infer.js';
import { types } from './types/command.js';

const HELP = `${USAGE}

generate  prints TypeScript classes for the schemas of an OpenAPI document,
          or for a JSON Schema, in JSON or YAML.
infer     prints TypeScript classes that fit JSON samples. A file holds one
          document, or several: JSON Lines, or values as jq prints them.
types     prints the types of the JSON of the classes that TypeScript or
          JavaScript modules export. It runs the modules, and all that they
          import. For TypeScript it needs the package tsx.

For generate and infer, the file - is standard input, and a file may be
compressed with gzip.

      --client     also generate an endpoint for each operation; implies --open
      --open       take enum members, tags and keys that the document lacks
      --mini       import from embody/mini
      --dates text type a date-time as a string, and not as a Date
      --int64 TYPE type a long integer as number or bigint, and not as either
      --only A,B   generate only these schemas, operations and tags, and what
                   they need
      --naming N   the naming of the mapper that the types are for: snake_case,
                   kebab-case, PascalCase or SCREAMING_SNAKE_CASE
      --standalone write types that import neither the classes nor embody
      --project F  the tsconfig file to follow (default: the nearest)
      --check      write nothing, and exit with 1 if --out is out of date
  -n, --name NAME  the name of the root class (default: Root, or a schema's
                   title or file name)
  -o, --out FILE   write to FILE instead of standard output
  -h, --help       show this text
  -v, --version    show the version

Exit codes: 0 done, 1 a file could not be read, run or written, or is out of
date, 2 wrong usage.
`;

const FOR_ALL = {
  out: { type: 'string', short: 'o' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const FOR_INFER = { name: { type: 'string', short: 'n' } } as const;

const FOR_GENERATE = {
  ...FOR_INFER,
  only: { type: 'string', multiple: true },
  client: { type: 'boolean' },
  open: { type: 'boolean' },
  mini: { type: 'boolean' },
  dates: { type: 'string' },
  int64: { type: 'string' },
  check: { type: 'boolean' },
} as const;

const FOR_TYPES = {
  naming: { type: 'string' },
  standalone: { type: 'boolean' },
  project: { type: 'string' },
  check: { type: 'boolean' },
} as const;

const OPTIONS = { ...FOR_ALL, ...FOR_GENERATE, ...FOR_TYPES };

const COMMANDS = [
  { name: 'generate', run: generate, options: FOR_GENERATE },
  { name: 'infer', run: infer, options: FOR_INFER },
  { name: 'types', run: types, options: FOR_TYPES },
];

function parseArguments(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw misuse((error as Error).message.split(/\.\s/)[0]!);
  }
}

/** The command of this name, if it takes all of these options. */
function commandFor(name: string | undefined, given: object) {
  const command = COMMANDS.find((each) => each.name === name);
  if (!command) throw misuse(name ? `there is no command ${quote(name)}` : 'name a command');
  const misplaced = Object.keys(given).find((key) => !(key in FOR_ALL || key in command.options));
  if (!misplaced) return command;
  const owners = COMMANDS.filter(({ options }) => misplaced in options).map((each) => each.name);
  throw misuse(`--${misplaced} is for ${owners.join(' and ')}`);
}

async function main(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments(args);
  const [command, ...files] = positionals;
  if (values.help || command === 'help') process.stdout.write(HELP);
  else if (values.version) {
    const manifest = await readFile(join(__dirname, '../../../package.json'), 'utf8');
    console.log((JSON.parse(manifest) as { version: string }).version);
  } else await commandFor(command, values).run(files, values);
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
