import { states } from '../fields/state.js';
import { isBytes } from '../text/decode.js';
import { parseJSON } from '../text/parse.js';
import { DefinitionError, mappingError } from '../support/errors.js';
import { classOf, isArray, isObject } from '../support/objects.js';
import { type Converter, Form, type Mode, type Step } from '../types/converter.js';
import { arrayOf } from '../types/lists.js';
import { makeType, resolve, resolveRoot } from '../types/resolve.js';
import { Run, type Settings } from '../types/run.js';
import { unknown } from '../types/unknown.js';
import { findField } from './reach.js';

/** A type at the root of calls, under one mode. */
export interface Root {
  type: Converter;
  inflate?: Step;
  deflate?: Step;
  /** The same, once the type is known to be a mapped class. */
  own?: Step;
  /** The field that has an asynchronous rule, if one has. */
  asyncField?: string;
}

function makeRoot(spec: unknown, mode: Mode): Root {
  const root = mode.cached(resolve(spec), (): Root => ({ type: resolveRoot(spec) }));
  // `[T]` is a new array in every call, and not worth keeping.
  if (!isArray(spec)) mode.roots.set(spec as object, root);
  return root;
}

export const rootOf = (spec: unknown, mode: Mode) =>
  (mode.roots.get(spec as object) as Root | undefined) ?? makeRoot(spec, mode);

export function inflaterOf(root: Root, mode: Mode): Step {
  const found = findField(root.type, mode, ({ rules, reads }) => reads && rules?.async);
  root.asyncField = found && `${found.plan.name}.${found.field.key}`;
  return (root.inflate = root.type.inflater({ mode, coerce: mode.coerce }));
}

export function refuseAsync(field: string): never {
  throw new DefinitionError(
    `${field} has an asynchronous rule. Write await Mapper.fromJSONAsync(…)`,
  );
}

/** Parses text or bytes, unless they are a value of the type. */
export function valueOf(input: unknown, { type }: Root, settings: Settings): unknown {
  if (input?.constructor === Object) return input;
  if (typeof input !== 'string')
    return isBytes(input) && !type.is(input) ? parseJSON(input, settings) : input;
  const { mode } = settings;
  const forms = type.forms(mode);
  const coercesText = mode.coerce && !(forms & (Form.array | Form.object));
  return forms & Form.string || coercesText ? input : parseJSON(input, settings);
}

/** Runs a step at the root. A `maxDepth` beyond what the stack can hold is still only a limit. */
export function runStep(step: Step, value: unknown, run: Run): unknown {
  try {
    return step(value, run, 0);
  } catch (error) {
    if (!(error instanceof RangeError && /stack/.test(error.message))) throw error;
    throw mappingError('limit', 'nested too deeply for the stack');
  }
}

/** Runs a step at the root, and gives its result or throws its issues. */
export function complete<T>(step: Step, value: unknown, settings: Settings): T {
  const run = settings.spare ?? new Run(settings);
  // Taken, because a coercion may call the mapper again.
  settings.spare = undefined;
  const result = runStep(step, value, run);
  if (run.issues.length + run.notes.length > 0) return run.finish(result);
  run.exact = run.source = run.snapshots = run.trail = undefined;
  settings.spare = run;
  return result as T;
}

/** Stands for the type where a call gives none. A plain object could be a copy that holds secrets. */
const instances = makeType((): Converter => ({
  ...unknown,
  deflater({ mode }) {
    const step: Step = (value, run, depth) => {
      const deflate = isObject(value) && ownDeflater(value, mode);
      if (deflate) return deflate(value, run, depth);
      if (isArray(value)) return list(value, run, depth);
      if (!isObject(value) && /string|number|boolean|object/.test(typeof value)) return value;
      return run.mismatch(
        depth,
        'an instance of a mapped class',
        value,
        'for other values pass { type }',
      );
    };
    const list = arrayOf({ ...unknown, deflater: () => step }).deflater({ mode });
    return step;
  },
}));

const STATE = states.key;

function ownDeflater(value: object, mode: Mode): Step | undefined {
  // Asking for the prototype is slow, but a managed field named `constructor` must not be read.
  const named = STATE in value ? classOf(value) : value.constructor;
  const known = (mode.roots.get(named) as Root | undefined)?.own;
  if (known || !mode.modelOf(value)) return known;
  const target = classOf(value);
  return (rootOf(target, mode).own = deflaterOf(target, mode));
}

export function deflaterOf(spec: unknown, mode: Mode): Step {
  const root = rootOf(spec, mode);
  return (root.deflate ??= root.type.deflater({ mode }));
}

/** The step for a call that names no type. */
export const deflaterFor = (value: unknown, mode: Mode): Step =>
  (isObject(value) && ownDeflater(value, mode)) || deflaterOf(instances, mode);
