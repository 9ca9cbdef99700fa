import { isBytes } from '../text/decode.js';
import { parseJSON } from '../text/parse.js';
import { DefinitionError, mappingError } from '../support/errors.js';
import { isArray, isObject } from '../support/objects.js';
import { type Converter, Form, type Mode, type Step } from '../types/converter.js';
import { arrayOf } from '../types/lists.js';
import { resolve, resolveRoot } from '../types/resolve.js';
import type { Run, Settings } from '../types/run.js';
import { unknown } from '../types/unknown.js';
import { findField } from './reach.js';

/** A type at the root of calls, under one mode. */
export interface Root {
  type: Converter;
  inflate?: Step;
  deflate?: Step;
  /** The field that has an asynchronous rule, if one has. */
  asyncField?: string;
}

export function rootOf(spec: unknown, mode: Mode): Root {
  const type = resolve(spec);
  return mode.cached(type, () => ({ type: resolveRoot(spec) }));
}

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

/** Stands for the type where a call gives none. A plain object could be a copy that holds secrets. */
const instances: Converter = {
  ...unknown,
  inline: undefined,
  deflater({ mode }) {
    const step: Step = (value, run, depth) => {
      const model = isObject(value) && mode.modelOf(value);
      if (model) return model.deflater({ mode })(value, run, depth);
      if (isArray(value)) return list(value, run, depth);
      if (!isObject(value) && /string|number|boolean|object/.test(typeof value)) return value;
      return run.mismatch(
        depth,
        'an instance of a mapped class',
        value,
        'for other values pass { type }',
      );
    };
    const list = arrayOf({ ...instances, deflater: () => step }).deflater({ mode });
    return step;
  },
};

export function deflaterOf(spec: unknown, mode: Mode): Step {
  const root =
    spec === undefined
      ? mode.cached<Root>(instances, () => ({ type: instances }))
      : rootOf(spec, mode);
  return (root.deflate ??= root.type.deflater({ mode }));
}
