import type { KeyPath } from '../../support/key-paths.js';
import type { Dict } from '../../support/objects.js';
import type { Mode } from '../converter.js';
import { FAIL } from '../run.js';
import { services } from '../services.js';
import type { Step } from '../step.js';

// Generated code gives each class its own inline caches, which is where the speed comes from.
// Names enter it only through `quoted`, and live values only as arguments.

/** Returns a string or other JSON value as a literal that is safe in generated code. */
export const quoted = JSON.stringify;

/** True if a feature may generate code in this mode. */
export const mayCompile = ({ options }: Mode): boolean => !!services.fastPaths && !!options.compile;

/** Collects the run-time values that generated code needs, each under a generated name. */
export class Constants {
  readonly values: Dict = {};
  private count = 0;

  /** Adds a value, and returns the name by which the code can refer to it. */
  use(value: unknown): string {
    const name = `c${this.count++}`;
    this.values[name] = value;
    return name;
  }
}

type Factory = (values: Dict) => unknown;

let isGenerationAllowed = true;
let serial = 0;

/** The functions that were compiled ahead of time, keyed by their source. */
const precompiled = new Map<string, Factory>();
let isPreparing = false;

/**
 * Runs `work`, and caches the code that it compiles. Some hosts allow compiling only at start-up,
 * and steps that are built later, as for other options, mostly have the same source.
 */
export function cacheCodeCompiledBy(work: () => void): void {
  const outer = isPreparing;
  isPreparing = true;
  try {
    work();
  } finally {
    isPreparing = outer;
  }
}

/** Compiles `source`. If the host forbids that, returns undefined and turns code generation off. */
function generateFactory(source: string): Factory | undefined {
  try {
    // The serial number stops V8 from sharing one function's caches between equal sources.
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- this is the compiler
    const factory = new Function('values', `"use strict"; // ${serial++}\n${source}`) as Factory;
    if (isPreparing) precompiled.set(source, factory);
    return factory;
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    isGenerationAllowed = false;
    return undefined;
  }
}

/**
 * Compiles and runs `body` with `values` in scope, and returns its result. Returns undefined where
 * code generation is forbidden, as under a Content-Security-Policy, unless the code is cached.
 */
export function runGeneratedCode<T>(values: Dict, body: string): T | undefined {
  const source = `const { ${Object.keys(values).join()} } = values;${body}`;
  const factory = (isGenerationAllowed && generateFactory(source)) || precompiled.get(source);
  return factory?.(values) as T | undefined;
}

/**
 * Compiles a step. `body` can use the step's arguments, `path`, `FAIL` and a variable `x`. The
 * parentheses make V8 compile the function at once, so that it is not parsed twice.
 */
export const generateStep = (values: Dict, body: string, prelude = '') =>
  runGeneratedCode<Step>(
    { FAIL, ...values },
    `${prelude} return (function (value, run, depth, parent) { const { path } = run; let x; ${body} })`,
  );

/**
 * Returns an expression that loads a key path from `value`. It evaluates to undefined if anything
 * on the way is not a plain object.
 */
export const loadPathCode = ([first, ...rest]: KeyPath) =>
  rest.reduce(
    (holder: string, key) =>
      `((x = ${holder})?.constructor === Object ? x[${quoted(key)}] : undefined)`,
    `value[${quoted(first)}]`,
  );

/**
 * Returns a JSON object's entries as code for an object literal. `__proto__` is written as a
 * computed key, so that it does not set the prototype.
 */
export const entriesCode = (json: Dict): string =>
  Object.entries(json)
    .map(
      ([key, value]) =>
        `${key === '__proto__' ? `[${quoted(key)}]` : quoted(key)}: ${quoted(value)}`,
    )
    .join();

export const TOO_DEEP = 'depth >= run.maxDepth';

/**
 * Returns the code that leaves the `fields` block with the failed field's index in `x`. The walker
 * then takes over, which keeps the compiled code short enough to be inlined.
 */
export const failFieldCode = (index: number) => `{ x = ${index}; break fields; }`;
