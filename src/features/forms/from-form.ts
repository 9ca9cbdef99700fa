import { immediateInflater } from '../../calls/inflate.js';
import { perform } from '../../calls/perform.js';
import { type Root, rootOf } from '../../calls/root.js';
import { type Settings, settingsOf } from '../../calls/settings.js';
import type { MapperOptions } from '../../catalog/catalog.js';
import { Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { issueWith, MappingError, type Path } from '../../support/errors.js';
import { hint, setHint } from '../../support/hints.js';
import { get, isObject } from '../../support/objects.js';
import { isWorded, wordedError } from '../../support/wording.js';
import { entriesOfForm, isForm } from './entries.js';
import { Shaper } from './shape.js';

/** The highest list index that is allowed, unless the form has more entries than this. */
const MAX_INDEX = 10_000;

/** A form's values are text, so they are coerced. It has no JSON for `lossless` to write back. */
const FORM_MODE_OPTIONS = { coerce: true, lossless: false };

/** Implements `fromForm`: arranges a form's entries as JSON, and inflates that. */
export function inflateForm<T>(
  type: unknown,
  form: unknown,
  options: MapperOptions | undefined,
  base: Settings,
): T {
  const settings = settingsOf(base, options);
  const root = rootOf(type, settings.mode.during(FORM_MODE_OPTIONS));
  const inflate = immediateInflater(root);

  const step: Step = (_, run) => {
    const { json, indexes } = formToJSON(root, form, run);
    const result = inflate(json, run, 0);
    for (const path of new Set(run.issues.map((issue) => issue.path)))
      restoreFormIndexes(path, json, indexes);
    return result;
  };
  return perform(step, form, settings);
}

/**
 * Returns the JSON that a form stands for, and for each of its lists the indexes that the form had.
 */
function formToJSON({ type, mode }: Root, form: unknown, run: Run) {
  try {
    const entries = entriesOfForm(form, run.settings.maxDepth);
    const shaper = new Shaper(mode, run, Math.max(MAX_INDEX, entries.length));
    return { json: shaper.shape(type, entries, 0), indexes: shaper.indexes };
  } catch (error) {
    throw wordedError(error, run.settings.messages);
  }
}

/**
 * Changes a path's list indexes back to the form's, whose gaps were closed, so that it names the
 * input.
 */
function restoreFormIndexes(path: Path, json: unknown, indexes: Map<unknown, number[]>): void {
  let holder = json;
  for (const [depth, key] of path.entries()) {
    if (!isObject(holder)) return;
    path[depth] = indexes.get(holder)?.[key as number] ?? key;
    holder = get(holder, String(key));
  }
}

/**
 * Adds a hint to use `fromForm` to an error that came of passing a form as JSON. Returns any other
 * error unchanged.
 */
export function withFormHint(error: unknown, input: unknown): unknown {
  const issue = error instanceof MappingError && isForm(input) && error.issues[0];
  if (!issue || issue.code !== 'type' || issue.path.length > 0 || isWorded(issue)) return error;
  const remedy = hint('use fromForm to read a form');
  const hinted = issueWith(issue, { message: `${issue.message}; ${remedy.text}` });
  setHint(hinted, remedy);
  return new MappingError([hinted]);
}
