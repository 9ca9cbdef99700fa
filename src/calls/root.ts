import { cachedByType, type Converter, type Mode } from '../engine/converter.js';
import { installCount, services } from '../engine/services.js';
import type { Direction, Step } from '../engine/step.js';
import { checkConstructors } from '../metadata/check-constructors.js';
import { features } from '../metadata/feature.js';
import { typesIn } from '../metadata/find-field.js';
import { isObject } from '../support/objects.js';
import { isType, resolve, resolveRoot } from '../types/resolve.js';

/** A type at the root of calls, under one mode, with its steps once they are needed. */
export interface Root {
  readonly type: Converter;
  readonly mode: Mode;
  /** The `installCount` when it was made. */
  readonly madeAt: number;
  inflate: Step | undefined;
  deflate: Step | undefined;
  /** It is known to be a mapped class, whose instances need not name their type. */
  hasInstances: boolean;
  /** Why a call that inflates it has to be awaited, if it has. */
  mustAwait: string | undefined;
}

export function rootOf(spec: unknown, mode: Mode): Root {
  const last = typeof spec === 'function' || isObject(spec) ? lastRootOf(spec) : undefined;
  return isCurrent(last, mode) ? last : findRoot(spec, mode);
}

export const lastRootOf = (type: object) => services.lastRoots?.get(type) as Root | undefined;

/** Is this root for `mode`, and has no feature been installed since it was made? */
export const isCurrent = (root: Root | undefined, mode: Mode): root is Root =>
  root?.mode === mode && root.madeAt === installCount;

function findRoot(spec: unknown, mode: Mode): Root {
  const root = mode.cached(resolve(spec), () => ({
    type: resolveRoot(spec),
    mode,
    madeAt: installCount,
    inflate: undefined,
    deflate: undefined,
    hasInstances: false,
    mustAwait: undefined,
  }));
  // `[T]` is a new array in every call, and not worth keeping.
  if (typeof spec === 'function' || isType(spec)) services.lastRoots?.set(spec as object, root);
  return root;
}

export function rootInflater(root: Root): Step {
  if (root.inflate) return root.inflate;
  const mode = modeFor(root.type, root.mode);
  if (!mode.options.trusted) checkConstructors(root.type, mode);
  for (const feature of features) root.mustAwait ??= feature.mustAwait?.(root.type, mode);
  return (root.inflate = stepOf(root.type, 'inflater', mode));
}

export const rootDeflater = (root: Root): Step =>
  (root.deflate ??= stepOf(root.type, 'deflater', root.mode));

/** The mode in which a call reads or describes a type. */
export const modeFor = /* @__PURE__ */ cachedByType((type, mode) => {
  // This binds every class within, whose types may install features that the outermost steps need.
  Array.from(typesIn(type, mode));
  return features.reduce((result, feature) => feature.modeFor?.(type, result) ?? result, mode);
});

function stepOf(type: Converter, direction: Direction, mode: Mode): Step {
  const step = type[direction]({ mode, coerce: direction === 'inflater' && mode.options.coerce });
  return aroundRoot(step, direction, mode, type);
}

/** `step`, within what the features do around a whole call. */
export const aroundRoot = (step: Step, direction: Direction, mode: Mode, type: Converter): Step =>
  features.reduce((next, { root }) => root?.(next, direction, mode, type) ?? next, step);
