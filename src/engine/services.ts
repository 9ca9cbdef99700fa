import type { RunOptions } from '../catalog/core-options.js';
import type { OptionTable } from '../catalog/option.js';
import { cached } from '../support/cache.js';
import type { KeyPath } from '../support/key-paths.js';
import type { Class } from '../support/objects.js';
import type { PrivateSlot } from '../support/private-slot.js';
import type { Converter, Mode } from './converter.js';
import type { FastPaths } from './parts.js';
import type { Run, RunSettings } from './run.js';
import type { Direction, Step } from './step.js';
import type { Traits } from './traits.js';

/** Work that the lower layers ask for, and that is too large for every bundle. Features supply it. */
export interface Services {
  /** Faster equivalents of the walker's steps. */
  fastPaths: FastPaths;
  /** Returns a step that converts a type's common values quickly, and falls back to `general`. */
  quickStep(type: Traits, direction: Direction, general: Step): Step;
  /** Caches the root that each type last had, since most programs use a type under one mode. */
  lastRoots: PrivateSlot<unknown>;
  /** Returns what `resolve` would, from a cache of recent calls. */
  recentSettings<S extends RunSettings>(
    resolve: SettingsResolver<S>,
    base: S,
    options: RunOptions,
    own: OptionTable | undefined,
  ): S;

  /** Parses a date in any format that the standard coercion accepts. */
  looseDate(text: string, keepsDay?: boolean): Date | undefined;
  /**
   * Returns the elements of an object such as `{ 0: …, 1: … }`, if it stands for a list of
   * `element`.
   */
  indexedList(value: unknown, element: Converter | undefined, mode: Mode): unknown[] | undefined;
  /** Returns why a coercion from `from` could never run after those from `earlier`, if that is so. */
  whyUnreachable(type: Converter, from: Converter, earlier: Converter[]): string | undefined;
  /**
   * Reports each of these names that an object has in two letter cases. Returns true if there is
   * none.
   */
  refuseDoubles(names: KeyPath[], object: unknown, run: Run, depth: number): boolean;
  /** Returns the type of a class whose JSON is no object, or undefined for any other class. */
  typeOfModel(target: Class): Converter | undefined;
  /**
   * Returns the type of a class whose JSON is that of its one field, or undefined if it has no
   * field.
   */
  transparentType(target: Class): Converter | undefined;
  /** Returns the type for `Uint8Array`, `File` or `Blob`, by that name. */
  binaryType(name: string): Converter;
  /** If a cycle made the run stop, clears its issues and calls `runAgain` with cycle detection on. */
  reportCycle(run: Run, runAgain: () => unknown): void;
}

export type SettingsResolver<S> = (base: S, options: RunOptions, own: OptionTable | undefined) => S;

/** The services of the installed features. Only `install` adds to them, through `noteInstall`. */
export const services: Readonly<Partial<Services>> = {};

/** Counts installed features. Anything cached at a lower count may lack one, and must be rebuilt. */
export let installCount = 0;

/** Registers a feature's services, and invalidates the caches that depend on `installCount`. */
export function noteInstall(supplied: Partial<Services> | undefined): void {
  Object.assign(services, supplied);
  installCount++;
}

/**
 * Returns a get-or-create function over a weak cache, which is emptied when a feature is installed.
 */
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
