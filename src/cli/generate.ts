import { readdirSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  generateClasses,
  type Generated,
  type GenerateOptions,
  typingProblems,
} from '../schema/generate/generate-classes.js';
import type { Typing } from '../schema/generate/context.js';
import { cached } from '../support/cache.js';
import { DefinitionError } from '../support/errors.js';
import { Failure, misuse, shown } from './failure.js';
import { unzip } from './input.js';
import { refuseIfOutOfDate, refuseToOverwrite, write } from './output.js';
import { reasonOf } from './samples.js';

interface Options extends Pick<GenerateOptions, 'name' | 'client' | 'open' | 'mini'> {
  only?: string[];
  dates?: string;
  int64?: string;
  check?: boolean;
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

/** How many places a line of warnings names. */
const PLACES_SHOWN = 3;

/** A line for each kind of warning, with its count and its first places. */
function warningLinesOf({ warnings }: Generated): string[] {
  const byMessage = new Map<string, string[]>();
  for (const { message, place } of warnings) cached(byMessage, message, () => []).push(place);
  return [...byMessage].map(([message, places]) => {
    const more = places.length > PLACES_SHOWN ? ` and ${places.length - PLACES_SHOWN} more` : '';
    return `${message} (${places.length}): ${places.slice(0, PLACES_SHOWN).join(', ')}${more}`;
  });
}

function namesIn(lists: string[]): string[] {
  const names = lists.flatMap((list) => list.split(',')).map((name) => name.trim());
  if (!names.some(Boolean)) throw misuse('--only needs the names of schemas, operations or tags');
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

/** A line on what only `--client` would write, if there is any such. */
function leftOutOf({ leftOut }: Generated): string | undefined {
  const counts = Object.entries(leftOut).filter(([, count]) => count > 0);
  const list = counts.map(([what, count]) => `${count} ${count === 1 ? what.slice(0, -1) : what}`);
  return list.length > 0 ? `left out: ${list.join(', ')}. Add --client to have them` : undefined;
}

function namesInFolder(url: URL): string[] {
  try {
    return readdirSync(url);
  } catch {
    return [];
  }
}

export async function generate(files: string[], given: Options): Promise<void> {
  const { only, out, check, name, client, open, mini, dates, int64 } = given;
  const [file, other] = files;
  if (!file || other !== undefined) throw misuse('name one file, or - for standard input');
  if (/^https?:\/\//i.test(file)) throw misuse('nothing is fetched. Save the document as a file');
  if (check && (!out || out === '-'))
    throw misuse('--check needs the file to compare with, as --out');
  const [problem] = typingProblems(given);
  if (problem) throw misuse(problem.replace('the option ', '--'));

  const inputs = [file];
  const result = await generateFrom(file, {
    ...{ name, client, open, mini },
    ...({ dates, int64 } as Typing),
    only: only && namesIn(only),
    readFile: (url) => readReferred(url, inputs),
    readFolder: namesInFolder,
  });
  await refuseToOverwrite(out, inputs, 'document');
  if (check) return refuseIfOutOfDate(out!, result.source);
  await write(out, result.source);
  const isEmpty = Object.keys(result.names).length + result.endpoints.length === 0;
  const notes = [
    isEmpty && !only && `${shown(file)} names no schemas`,
    leftOutOf(result),
    ...warningLinesOf(result),
    result.unchecked.length > 0 && summaryOf(result),
  ];
  for (const note of notes) if (note) console.error(`embody: ${note}`);
}
