import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type Generated, generateClasses } from '../schema/generate/generate-classes.js';
import { DefinitionError } from '../support/errors.js';
import { Failure, misuse, shown } from './failure.js';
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

export async function generate(files: string[], { only, name, out }: Options): Promise<void> {
  const [file] = files;
  if (file === undefined || files.length > 1)
    throw misuse('name one file, or - for standard input');
  const names = only
    ?.flatMap((list) => list.split(','))
    .map((each) => each.trim())
    .filter(Boolean);
  if (names?.length === 0) throw misuse('--only needs the names of schemas');

  const inputs = [file];
  function readOther(url: URL): Buffer {
    try {
      inputs.push(fileURLToPath(url));
      return readFileSync(url);
    } catch (cause) {
      throw new Error(reasonOf(cause), { cause });
    }
  }

  let result: Generated;
  try {
    const bytes = file === '-' ? await buffer(process.stdin) : await readFile(file);
    const url = pathToFileURL(file === '-' ? 'root' : file);
    result = generateClasses(bytes, { only: names, name, url, readFile: readOther });
  } catch (error) {
    const reason = error instanceof DefinitionError ? error.message : reasonOf(error);
    throw new Failure(1, `${shown(file)}: ${reason}`);
  }
  await refuseToOverwrite(out, inputs, 'document');
  await write(out, result.source);
  if (Object.keys(result.names).length === 0)
    console.error(`embody: ${shown(file)} names no schemas`);
  if (result.unchecked.length > 0) console.error(`embody: ${summaryOf(result)}`);
}
