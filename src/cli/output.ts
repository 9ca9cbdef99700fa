import { mkdir, readFile, realpath, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Failure, misuse } from './failure.js';
import { reasonOf } from './samples.js';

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

export async function write(out: string | undefined, source: string): Promise<void> {
  if (out === undefined || out === '-') process.stdout.write(source);
  else await save(out, source);
}

/** `what` is the word for an input. */
export async function refuseToOverwrite(out: string | undefined, inputs: string[], what: string) {
  if (!out || out === '-') return;
  if ((await Promise.all(inputs.map(resolved))).includes(await resolved(out))) {
    throw misuse(`--out would overwrite the ${what} ${out}`);
  }
}

/** Git may have given the file other line endings. */
export async function refuseIfOutOfDate(file: string, source: string): Promise<void> {
  const saved = await readFile(file, 'utf8').catch((error: unknown) => {
    throw new Failure(1, `cannot read ${file}: ${reasonOf(error)}`);
  });
  if (saved.replace(/^\ufeff/, '').replaceAll('\r\n', '\n') !== source)
    throw new Failure(1, `${file} is out of date. Run the same command without --check`);
}
