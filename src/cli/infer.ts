import { Inference } from '../schema/infer/inference.js';
import { Failure, misuse, shown } from './failure.js';
import { refuseToOverwrite, write } from './output.js';
import { readSamples, reasonOf } from './samples.js';

interface Options {
  name?: string;
  out?: string;
}

export async function infer(files: string[], { name = 'Root', out }: Options): Promise<void> {
  if (files.length === 0) throw misuse('name at least one file, or - for standard input');
  await refuseToOverwrite(out, files, 'sample');
  const inference = new Inference();
  const problems: string[] = [];
  for (const file of new Set(files)) {
    try {
      // Each sample is a parsed document within the depth limit, and is not kept. A top-level array
      // may come in pieces, each an array of some of its elements, with the same result.
      for await (const sample of readSamples(file)) inference.add(sample);
    } catch (error) {
      problems.push(`${shown(file)}: ${reasonOf(error)}`);
    }
  }
  if (problems.length > 0) throw new Failure(1, ...problems);
  await write(out, inference.finish(name).source);
}
