import type { KeyPath } from '../../support/key-paths.js';
import type { Dict } from '../../support/objects.js';
import type { Mode } from '../converter.js';
import { FAIL } from '../run.js';
import { services } from '../services.js';
import type { Step } from '../step.js';

// Generated code gives each class its own inline caches, which is where the speed comes from.
// Names enter it only through `quoted`, and live values only as arguments.

export const quoted = JSON.stringify;

/** True if a feature may generate code in this mode. */
export const mayCompile = ({ options }: Mode): boolean => !!services.fastPaths && !!options.compile;

/** The live values that some code needs, each under a name that the code can use. */
export class Constants {
  readonly values: Dict = {};
  private count = 0;

  use(value: unknown): string {
    const name = `c${this.count++}`;
    this.values[name] = value;
    return name;
  }
}

type Factory = (values: Dict) => unknown;

let allowed = true;
let serial = 0;

/** The code that was compiled ahead of time, by its source. */
const prepared = new Map<string, Factory>();
let isPreparing = false;

/**
 * Keeps what `work` compiles. Some hosts allow compiling only at start-up, and steps that are made
 * later, as for other options, mostly have the same source.
 */
export function keepingCode(work: () => void): void {
  const outer = isPreparing;
  isPreparing = true;
  try {
    work();
  } finally {
    isPreparing = outer;
  }
}

function generateFactory(source: string): Factory | undefined {
  try {
    // The serial number stops the engine from sharing one function's caches between equal sources.
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- this is the compiler
    const factory = new Function('values', `"use strict"; // ${serial++}\n${source}`) as Factory;
    if (isPreparing) prepared.set(source, factory);
    return factory;
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    allowed = false;
    return undefined;
  }
}

/**
 * Runs `body` with `values` in scope, and gives what it returns. Undefined where code generation
 * is forbidden, as under a Content-Security-Policy.
 */
export function generate<T>(values: Dict, body: string): T | undefined {
  const source = `const { ${Object.keys(values).join()} } = values;${body}`;
  const factory = (allowed && generateFactory(source)) || prepared.get(source);
  return factory?.(values) as T | undefined;
}

/**
 * Generates a step. Its body has the step's arguments, `path`, `FAIL` and a variable `x`. The
 * parentheses have the function compiled at once, and so not parsed twice.
 */
export const generateStep = (values: Dict, body: string, prelude = '') =>
  generate<Step>(
    { FAIL, ...values },
    `${prelude} return (function (value, run, depth, parent) { const { path } = run; let x; ${body} })`,
  );

/** Loads from `value`. Only a plain object is sure to hold a next key, so any other gives undefined. */
export const loadCode = ([first, ...rest]: KeyPath) =>
  rest.reduce(
    (holder: string, key) =>
      `((x = ${holder})?.constructor === Object ? x[${quoted(key)}] : undefined)`,
    `value[${quoted(first)}]`,
  );

/** The entries of a JSON object, for an object literal. A computed key may be `__proto__`. */
export const entriesCode = (json: Dict): string =>
  Object.entries(json)
    .map(
      ([key, value]) =>
        `${key === '__proto__' ? `[${quoted(key)}]` : quoted(key)}: ${quoted(value)}`,
    )
    .join();

export const TOO_DEEP = 'depth >= run.maxDepth';

/** After a field fails, the walker takes over. That keeps the code short enough to be inlined. */
export const failedAt = (index: number) => `{ x = ${index}; break fields; }`;
