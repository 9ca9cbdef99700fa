import type { MapperOptions } from '../catalog/catalog.js';
import type { Converter, Mode } from '../engine/converter.js';
import type { Step } from '../engine/step.js';
import { constructorIsField } from '../metadata/bind.js';
import { hint } from '../support/hints.js';
import { classOf, isArray, isJSONPrimitive, isObject } from '../support/objects.js';
import { arrayOf } from '../types/lists.js';
import type { TypeLike } from '../types/public.js';
import { makeType } from '../types/resolve.js';
import { opaque } from '../types/stand-ins.js';
import { perform } from './perform.js';
import { isCurrent, lastRootOf, rootDeflater, rootOf } from './root.js';
import { type Settings, settingsOf } from './settings.js';

/** The options of `toJSON`. */
export interface ToJSONOptions extends MapperOptions {
  /** Needed unless the value is an instance or an array of instances. */
  type?: TypeLike;
}

export interface UntypedOptions extends MapperOptions {
  /** Needed unless the value is an instance or an array of instances. */
  type?: undefined;
}

/** An instance deflates to an object, and a list to a list. */
export type Deflated<T> =
  unknown extends T ? unknown
  : T extends readonly (infer E)[] ? Deflated<E>[]
  : T extends object ? Record<string, unknown>
  : T; // prettier-ignore

const OWN_OPTIONS = { type: {} };

export function deflate(value: unknown, options: ToJSONOptions | undefined, base: Settings) {
  const settings = settingsOf(base, options, OWN_OPTIONS);
  return perform<unknown>(deflaterFor(value, options?.type, settings.mode), value, settings);
}

/** As `deflate`, by property names, and with dates, bigints and bytes as they are. */
export function deflateByKey(value: unknown, options: ToJSONOptions | undefined, base: Settings) {
  const settings = settingsOf(base, options, OWN_OPTIONS);
  const mode = settings.mode.during({ byKey: true, asProps: true });
  return perform<unknown>(deflaterFor(value, options?.type, mode), value, settings);
}

/** The step for a call on `value`, which need not name the type of an instance. */
export function deflaterFor(value: unknown, type: unknown, mode: Mode): Step {
  const own = !type && isObject(value) && instanceDeflater(value, mode);
  return own || rootDeflater(rootOf(type || instances, mode));
}

function instanceDeflater(value: object, mode: Mode): Step | undefined {
  // Asking for the prototype is slow.
  const named = constructorIsField ? classOf(value) : value.constructor;
  const last = typeof named === 'function' ? lastRootOf(named) : undefined;
  if (isCurrent(last, mode) && last.hasInstances) return last.deflate;
  if (!mode.typeOfInstance(value)) return undefined;
  const root = rootOf(classOf(value), mode);
  const step = rootDeflater(root);
  root.hasInstances = true;
  return step;
}

/** Stands for the type where a call gives none. A plain object could be a copy that holds secrets. */
const instances = makeType((): Converter => ({
  ...opaque,
  deflater({ mode }) {
    const step: Step = (value, run, depth) => {
      const deflate = isObject(value) && instanceDeflater(value, mode);
      if (deflate) return deflate(value, run, depth);
      if (isArray(value)) return list(value, run, depth);
      if (value === null || isJSONPrimitive(value)) return value;
      const remedy = hint('for other values pass { type }');
      return run.mismatch(
        depth,
        { kind: 'class', expected: 'an instance of a mapped class' },
        value,
        remedy,
      );
    };
    const list = arrayOf({ ...opaque, deflater: () => step }).deflater({ mode });
    return step;
  },
}));
