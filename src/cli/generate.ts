import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  generateClasses,
  type Generated,
  type GenerateOptions,
} from '../schema/generate/generate-classes.js';
import { DefinitionError } from '../support/errors.js';
import { Failure, misuse, shown } from './failure.js';
import { unzip } from './input.js';
import { refuseToOverwrite, write } from './output.js';
import { reasonOf } from './samples.js';

interface Options {
  only?: string[];
  name?: string;
  out?: string;
}

/** A line on what the classes do not check, with the commonest keywords first. */
function summaryOf({ unchecked }: Generated): string {
  const counts = new Map<string, number>();
  for (const { keyword } of unchecked) counts.set(keyword, (counts.get(keyword) ?? 0) + 1);
  const list = [...counts].sort(([, a], [, b]) => b - a).map(([keyword, n]) => `${keyword} (${n})`);
  const total = unchecked.length === 1 ? '1 rule is' : `${unchecked.length} rules are`;
  return `${total} not checked, and marked "Not checked" in the source: ${list.join(', ')}`;
}

function namesIn(lists: string[]): string[] {
  const names = lists.flatMap((list) => list.split(',')).map((name) => name.trim());
  if (!names.some(Boolean)) throw misuse('--only needs the names of schemas');
  return names.filter(Boolean);
}

/** Reads a file that a `$ref` names, and adds it to `inputs`. */
function readReferred(url: URL, inputs: string[]): Buffer {
  try {
    inputs.push(fileURLToPath(url));
    return unzip(readFileSync(url));
  } catch (cause) {
    throw new Error(reasonOf(cause), { cause });
  }
}

async function generateFrom(file: string, options: GenerateOptions): Promise<Generated> {
  try {
    const bytes = file === '-' ? await buffer(process.stdin) : await readFile(file);
    // Standard input is taken for a file in the working folder, whose name gives the class Root.
    const url = pathToFileURL(file === '-' ? 'root' : file.replace(/\.gz$/i, ''));
    return generateClasses(unzip(bytes), { ...options, url });
  } catch (error) {
    const reason = error instanceof DefinitionError ? error.message : reasonOf(error);
    throw new Failure(1, `${shown(file)}: ${reason}`);
  }
}

export async function generate(files: string[], { only, name, out }: Options): Promise<void> {
  const [file, other] = files;
  if (!file || other !== undefined) throw misuse('name one file, or - for standard input');
  if (/^https?:\/\//i.test(file)) throw misuse('nothing is fetched. Save the document as a file');

  const inputs = [file];
  const result = await generateFrom(file, {
    only: only && namesIn(only),
    name,
    readFile: (url) => readReferred(url, inputs),
  });
  await refuseToOverwrite(out, inputs, 'document');
  await write(out, result.source);
  const isEmpty = Object.keys(result.names).length === 0;
  if (isEmpty) console.error(`embody: ${shown(file)} names no schemas`);
  if (result.unchecked.length > 0) console.error(`embody: ${summaryOf(result)}`);
}
