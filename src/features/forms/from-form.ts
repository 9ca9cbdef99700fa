import { inflate } from '../../calls/inflate.js';
import { resultOf, runStep } from '../../calls/perform.js';
import { rootOf } from '../../calls/root.js';
import { type Settings, settingsOf } from '../../calls/settings.js';
import type { MapperOptions } from '../../catalog/catalog.js';
import { Run } from '../../engine/run.js';
import { MappingError, type Path } from '../../support/errors.js';
import { get, isObject } from '../../support/objects.js';
import { entriesOfForm, isForm } from './entries.js';
import { Shaper } from './shape.js';

/** An index may be this high, or as high as the form has entries. */
const MAX_INDEX = 10_000;

/** A form is no JSON, so there is none for `lossless` to write back. */
const WHILE_READING = { coerce: true, lossless: false };

export function inflateForm<T>(
  type: unknown,
  form: unknown,
  options: MapperOptions | undefined,
  base: Settings,
): T {
  const settings = settingsOf(base, options);
  const root = rootOf(type, settings.mode.during(WHILE_READING));
  const entries = entriesOfForm(form, settings.maxDepth);
  const run = new Run(settings);
  const shaper = new Shaper(root.mode, run, Math.max(MAX_INDEX, entries.length));
  const json = runStep(() => shaper.shape(root.type, entries, 0), entries, run);

  const result = resultOf(() => inflate<T>(root, json, settings));
  if (result.ok) return result.value;
  for (const { path } of result.error.issues) renumber(path, json, shaper.indexes);
  throw new MappingError(result.error.issues);
}

/** Gives a path the indexes of the form, whose gaps were closed, so that it names the input. */
function renumber(path: Path, json: unknown, indexes: Map<unknown, number[]>): void {
  let holder = json;
  for (const [depth, key] of path.entries()) {
    if (!isObject(holder)) return;
    path[depth] = indexes.get(holder)?.[key as number] ?? key;
    holder = get(holder, String(key));
  }
}

/** The error of a call that takes JSON, with the remedy if that is because it was given a form. */
export function withFormHint(error: unknown, input: unknown): unknown {
  const issue = error instanceof MappingError && isForm(input) && error.issues[0];
  if (!issue || issue.code !== 'type' || issue.path.length > 0) return error;
  return new MappingError([{ ...issue, message: `${issue.message}; use fromForm to read a form` }]);
}
