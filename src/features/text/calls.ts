import { deflaterFor, type ToJSONOptions } from '../../calls/deflate.js';
import { inflate } from '../../calls/inflate.js';
import { perform, runStep } from '../../calls/perform.js';
import type { Root } from '../../calls/root.js';
import { type Settings, settingsOf } from '../../calls/settings.js';
import { type Check, mustBeString } from '../../catalog/option.js';
import { Form } from '../../engine/form.js';
import { Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { hint } from '../../support/hints.js';
import { holdsFiles, isFile } from '../../types/binary.js';
import { holdsExactNumbers, writesText } from '../../types/numbers.js';
import { treeWalker, visitJSON } from '../../types/tree-walker.js';
import { settingsForText } from './decimals.js';
import { isBytes } from './decode.js';
import { parseJSON } from './parse.js';
import { stringifyExactly } from './write-exactly.js';

/** The options of `stringify`. */
export interface StringifyOptions extends ToJSONOptions {
  /** The indentation, as for `JSON.stringify`. */
  space?: number | string;
}

const mustBeIndent: Check = (value) =>
  typeof value !== 'number' && mustBeString(value) && 'a number or a string';

const OWN_OPTIONS = { type: {}, space: { check: mustBeIndent } };

/** Implements `stringify`: deflates a value, and serializes it as JSON text. */
export function stringifyValue(
  value: unknown,
  options: StringifyOptions | undefined,
  base: Settings,
): string {
  const settings = settingsOf(base, options, OWN_OPTIONS);
  return deflateToText(
    deflaterFor(value, options?.type, settings.mode),
    value,
    settings,
    options?.space,
  );
}

/**
 * Deflated JSON, ready to serialize. Its numbers may be bigints or `Spelled`, so none loses a
 * digit.
 */
export interface Draft {
  json: unknown;
  hasFiles: boolean;
  hasExactNumbers: boolean;
}

/** Deflates a value for serializing, and notes whether it has files or exact numbers. */
export function deflateForText(deflate: Step, value: unknown, settings: Settings): Draft {
  const run = new Run(settings);
  writesText.set(run, true);
  const json = run.finish(runStep(deflate, value, run));
  return { json, hasFiles: !!holdsFiles.get(run), hasExactNumbers: !!holdsExactNumbers.get(run) };
}

/** Serializes a `Draft` as JSON text. Throws if it contains a file. */
export function serializeDraft(draft: Draft, settings: Settings, space?: number | string): string {
  const { json, hasFiles, hasExactNumbers } = draft;
  if (hasFiles) perform(refuseFiles, json, settings);
  return hasExactNumbers ? stringifyExactly(json, space) : JSON.stringify(json, null, space);
}

/** Deflates a value with `deflate`, and serializes the result as JSON text. */
export const deflateToText = (
  deflate: Step,
  value: unknown,
  settings: Settings,
  space?: number | string,
) => serializeDraft(deflateForText(deflate, value, settings), settings, space);

const HIDE_IT = /* @__PURE__ */ hint('give the field output: false');

/** A step that reports an issue for each file in deflated JSON. */
const refuseFiles = /* @__PURE__ */ treeWalker((value, run, depth) =>
  isFile(value)
    ? run.fail(
        depth,
        'type',
        `JSON text cannot hold a file; ${HIDE_IT.text}`,
        { expected: 'value', received: 'file' },
        HIDE_IT,
      )
    : visitJSON(value, run, depth),
);

/** Parses text or bytes, and inflates them. */
export function inflateText<T>(root: Root, text: unknown, given: Settings): T {
  const settings = settingsForText(root, given);
  return inflate(root, parseJSON(text, settings), settings);
}

/**
 * Returns the settings for a call that uses `parseIfText`: those for text if the input is text or
 * bytes.
 */
export function settingsIfText(input: unknown, root: Root, settings: Settings): Settings {
  if (input?.constructor === Object) return settings;
  return typeof input === 'string' || isBytes(input) ? settingsForText(root, settings) : settings;
}

/**
 * Parses text or bytes as JSON, unless the type takes them as a value. Other input is unchanged.
 */
export function parseIfText(input: unknown, { type, mode }: Root, settings: Settings): unknown {
  if (input?.constructor === Object) return input;
  if (typeof input !== 'string') {
    return isBytes(input) && !type.is(input) ? parseJSON(input, settings) : input;
  }
  const forms = type.forms(mode);
  const coercesText = mode.options.coerce && !(forms & (Form.array | Form.object));
  return forms & Form.string || coercesText ? input : parseJSON(input, settings);
}
