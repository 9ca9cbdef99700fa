import type { Mode } from '../../engine/converter.js';
import type { Step } from '../../engine/step.js';
import { hasFields, isObject, tagOf } from '../../support/objects.js';
import { parseDate } from '../../types/date-text.js';
import { holdsExactNumbers } from '../../types/numbers.js';
import { DESCEND, treeWalker, visitJSON } from '../../types/tree-walker.js';

import { isLong, numberStandIn } from './long-integers.js';

const spellings = new WeakMap<Date, string>();

/** A Date that remembers its text. What a Date cannot hold, such as a leap second, stays text. */
export function readDate(text: string): Date | string {
  const date = parseDate(text);
  if (date) spellings.set(date, text);
  return date ?? text;
}

const writeDate: Step = (value, run, depth) => {
  const date = value as Date;
  const text = spellings.get(date);
  if (isNaN(date.getTime()))
    return run.mismatch(depth, { kind: 'date', expected: 'a date' }, date, 'it is an Invalid Date');
  return text && parseDate(text)!.getTime() === date.getTime() ? text : date.toISOString();
};

/** Deflates by what each value is, since a schema's types are many and its values plain. */
const deflating =
  (mode: Mode): Step =>
  (value, run, depth) => {
    const visited = visitJSON(value, run, depth);
    if (!isObject(visited)) return visited;
    if (tagOf(value) === 'Date') return writeDate(value, run, depth);
    const model = mode.typeOfInstance(visited);
    if (model) return model.deflater({ mode })(value, run, depth);
    return hasFields(value)
      ? DESCEND
      : run.mismatch(depth, { kind: 'unknown', expected: 'a JSON value' }, value);
  };

export const deflaterOf = (mode: Mode) => treeWalker(deflating(mode), true);

/** A value as Ajv must see it: instances and dates as JSON, and stand-ins for long integers. */
export function viewerOf(mode: Mode): Step {
  const deflate = treeWalker(deflating(mode));
  const replaceLong = treeWalker((value, run, depth) =>
    isLong(value) ? numberStandIn(value, run) : visitJSON(value, run, depth),
  );
  return (value, run, depth) => {
    const json = deflate(value, run, depth);
    return holdsExactNumbers.get(run) ? replaceLong(json, run, depth) : json;
  };
}
