import type { RunOptions } from '../catalog/core-options.js';
import type { OptionTable } from '../catalog/option.js';
import { cached } from '../support/cache.js';
import type { KeyPath } from '../support/key-paths.js';
import type { Class } from '../support/objects.js';
import type { PrivateSlot } from '../support/private-slot.js';
import type { Converter, Mode, Traits } from './converter.js';
import type { FastPaths } from './parts.js';
import type { Run, RunSettings } from './run.js';
import type { Direction, Step } from './step.js';

/** Work that the lower layers ask for, and that is too large for every bundle. Features supply it. */
export interface Services {
  /** Quicker ways to the walker's results. */
  fastPaths: FastPaths;
  /** Gives a step that takes a type's usual values quickly, and hands the rest to `general`. */
  quickStep(type: Traits, direction: Direction, general: Step): Step;
  /** The root that each type last had, since most programs use a type under one mode. */
  lastRoots: PrivateSlot<unknown>;
  /** Gives what `resolve` would, from a cache of recent calls. */
  recentSettings<S extends RunSettings>(
    resolve: SettingsResolver<S>,
    base: S,
    options: RunOptions,
    own: OptionTable | undefined,
  ): S;

  /** The standard coercion of text to a date. */
  looseDate(text: string, keepsDay?: boolean): Date | undefined;
  /** The elements of an object that stands for a list of `element`. */
  indexedList(value: unknown, element: Converter | undefined, mode: Mode): unknown[] | undefined;
  /** Why a coercion from `from` could never run, after those from `earlier`. */
  whyUnreachable(type: Converter, from: Converter, earlier: Converter[]): string | undefined;
  /** Reports each second spelling of one of these names in an object, and gives true if there is none. */
  refuseDoubles(names: KeyPath[], object: unknown, run: Run, depth: number): boolean;
  /** The type of a class whose JSON is no object. Undefined for any other class. */
  typeOfModel(target: Class): Converter | undefined;
  /** The type of a class whose JSON is that of its one field. Undefined if it has no field. */
  transparentType(target: Class): Converter | undefined;
  /** `Uint8Array`, `File` or `Blob`. */
  binaryType(name: string): Converter;
  /** For a run that has given up: if a cycle was the cause, calls `runAgain` to report just that. */
  reportCycle(run: Run, runAgain: () => unknown): void;
}

export type SettingsResolver<S> = (base: S, options: RunOptions, own: OptionTable | undefined) => S;

/** Only `install` adds to these, through `noteInstall`. */
export const services: Readonly<Partial<Services>> = {};

/** Whatever was made from metadata at a lower count may lack a feature, and must be made again. */
export let installCount = 0;

export function noteInstall(supplied: Partial<Services> | undefined): void {
  Object.assign(services, supplied);
  installCount++;
}

/** A weak cache that forgets all it holds whenever a feature is installed. */
export function cacheUntilInstall(): <T>(key: object, make: () => T) => T {
  let cache = new WeakMap<object, unknown>();
  let filledAt = installCount;
  return <T>(key: object, make: () => T) => {
    if (filledAt !== installCount) {
      cache = new WeakMap();
      filledAt = installCount;
    }
    return cached(cache, key, make) as T;
  };
}
