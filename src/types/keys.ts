import type { Converter, Mode, Scope } from '../engine/converter.js';
import { Form, formOf } from '../engine/form.js';
import { FAIL, Run, type RunSettings } from '../engine/run.js';
import type { Direction, Step } from '../engine/step.js';
import { addDetails, issueWith } from '../support/errors.js';
import { pathKey, quote } from '../support/excerpt.js';
import { isMap, isPlain } from '../support/objects.js';
import { unspelled } from '../support/spelled.js';
import { numberFromText } from './numbers.js';
import { entriesStep, type KeyStep, mapOf, recordOf } from './records.js';

// Maps and records whose keys have a type. In JSON a key is always text, so a number or a boolean
// stands there as its spelling.

export const NUMBER_KEY = /^-?\d+(\.\d+)?([eE][+-]?\d+)?$/;

function literalIn(text: string): unknown {
  if (text === 'true' || text === 'false') return text === 'true';
  return NUMBER_KEY.test(text) ? numberFromText(text) : undefined;
}

/** Gives the JSON value that a key's text stands for. */
function textReader(type: Converter, mode: Mode): (text: string) => unknown {
  const forms = type.forms(mode);
  return (text) => {
    const literal = literalIn(text);
    if (literal === undefined || !(forms & formOf(literal))) return text;
    // A type that takes text too gets the text, unless that just spells one of its values.
    const isMeant = !(forms & Form.string) || (String(literal) === text && type.is(literal));
    return isMeant ? literal : text;
  };
}

/** A key has the path of its value, so its issues must say which of the two is meant. */
function convertKey(step: Step, key: unknown, run: Run, depth: number): unknown {
  const { issues } = run;
  const mark = issues.length;
  const result = step(key, run, depth);
  for (let index = mark; index < issues.length; index++) {
    issues[index] = issueWith(issues[index]!, {
      message: `invalid key: ${issues[index]!.message}`,
    });
    addDetails(issues[index]!, { isKey: true });
  }
  return result;
}

function keyStepsOf(type: Converter, direction: Direction, scope: Scope, toMap: boolean) {
  const fromText = textReader(type, scope.mode);
  const inflate = direction === 'inflater' && type.inflater(scope);
  // A key is text, even among props.
  const deflate = type.deflater({ ...scope, mode: scope.mode.during({ asProps: undefined }) });

  return (container: object): KeyStep => {
    const hasValues = isMap(container);
    /** For each key as it is written, how it was given. */
    const met = new Map<string, string>();
    return (key, run, depth) => {
      const given = hasValues ? key : fromText(key as string);
      if (hasValues) run.path[depth - 1] = String(pathKey(key));
      const value = inflate ? convertKey(inflate, given, run, depth) : given;
      const json = value === FAIL ? FAIL : convertKey(deflate, value, run, depth);
      if (json === FAIL) return FAIL;
      const text = String(unspelled(json));
      if (hasValues) run.path[depth - 1] = text;
      const twin = met.get(text);
      if (twin !== undefined) {
        return run.fail(depth, 'constraint', `this key means the same as ${quote(twin)}`, {
          reason: 'duplicate_key',
        });
      }
      met.set(text, hasValues ? text : (key as string));
      return toMap ? value : text;
    };
  };
}

/**
 * Gives the text that a key is written as, from its value or any spelling of it. A key that is not
 * valid stays as it is, for inflation to refuse.
 */
export function keyWriter(type: Converter, mode: Mode, settings: RunSettings) {
  const fromText = textReader(type, mode);
  const inflate = type.inflater({ mode, coerce: true });
  const deflate = type.deflater({ mode });
  return (key: unknown): string => {
    const run = new Run(settings);
    const isFinished = typeof key !== 'string' && type.is(key);
    const value = isFinished ? key : inflate(typeof key === 'string' ? fromText(key) : key, run, 0);
    const json = value === FAIL ? FAIL : deflate(value, run, 0);
    return String(json === FAIL ? key : json);
  };
}

const isScalar = (type: Converter): boolean =>
  !(type.target ?? type.element ?? type.anything ?? type.forwardsTo ?? type.is(null)) &&
  (type.parts ?? []).every(isScalar);

/** Are its values strings, numbers or booleans, which a property's name can stand for? */
const isPrimitive = (type: Converter): boolean =>
  type.converts !== 'codec' && !!(type.primitive ?? type.values ?? type.parts?.every(isPrimitive));

function keyProblem(key: Converter, toMap: boolean): string | undefined {
  if (key.problem) return undefined;
  if (!isScalar(key)) {
    return `a key is text in JSON, so it cannot be ${key.expected}. Write a type such as String, t.int or t.enum(…)`;
  }
  if (toMap || isPrimitive(key)) return undefined;
  return `an object cannot have ${key.expected} as a key. Write t.map in place of t.record`;
}

function makeKeyedContainer(
  base: Converter,
  key: Converter,
  element: Converter,
  toMap: boolean,
): Converter {
  const step = (direction: Direction) => (scope: Scope) => {
    const makesMap = toMap && direction === 'inflater';
    const keyStepFor = keyStepsOf(key, direction, scope, makesMap);
    return entriesStep(element, direction, scope, { toMap: makesMap, keyStepFor });
  };
  return {
    ...base,
    keys: key,
    parts: [element, key],
    problem: keyProblem(key, toMap),
    inflater: step('inflater'),
    deflater: step('deflater'),
  };
}

export function keyedRecordOf(key: Converter, element: Converter): Converter {
  const record = recordOf(element);
  const isKey = (text: string) => key.is(text) || key.is(literalIn(text));
  return {
    ...makeKeyedContainer(record, key, element, false),
    is: (value) => isPlain(value) && Object.keys(value).every(isKey) && record.is(value),
  };
}

export function keyedMapOf(key: Converter, element: Converter): Converter {
  const map = mapOf(element);
  return {
    ...makeKeyedContainer(map, key, element, true),
    is: (value) => isMap(value) && [...value.keys()].every(key.is) && map.is(value),
  };
}
