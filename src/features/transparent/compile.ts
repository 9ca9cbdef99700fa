import type { Mode } from '../../engine/converter.js';
import { generateStep, mayCompile, quoted, runGeneratedCode } from '../../engine/fast/generate.js';
import type { Step } from '../../engine/step.js';
import { BoundField } from '../../metadata/bound-field.js';
import { isBuiltInKey, type Dict } from '../../support/objects.js';

// Fast paths for inflating and deflating a transparent class. Any other value goes to `general`.

const canCompileKey = (key: string, mode: Mode) => mayCompile(mode) && !isBuiltInKey(key);

/** Compiles a function that reads the property `key`, or returns undefined if it cannot. */
export const compileLoader = (key: string, mode: Mode) =>
  canCompileKey(key, mode)
    ? runGeneratedCode<(holder: Dict) => unknown>({}, `return (holder) => holder[${quoted(key)}]`)
    : undefined;

/**
 * Compiles the inflater for a primitive value: it wraps the value in an object under the field's
 * key, and passes that to `inflate`.
 */
export function compileWrapping({ key, mode }: BoundField, inflate: Step, general: Step) {
  if (!canCompileKey(key, mode)) return undefined;
  return generateStep(
    { inflate, general },
    `return typeof value === "object"
      ? general(value, run, depth)
      : inflate({ ${quoted(key)}: value }, run, depth);`,
  );
}

/**
 * Compiles the deflater for a field of a primitive type. If the value fails the inline test,
 * `general` reads it again, so a getter may run twice.
 */
export function compileUnwrapping(content: BoundField, general: Step) {
  const { key, mode, plan, type } = content;
  if (!canCompileKey(key, mode) || !type.inline || !content.isBare('deflater')) return undefined;
  return generateStep(
    { target: plan.target, general },
    `if (value?.constructor === target) {
      try { x = value[${quoted(key)}]; } catch (cause) { return run.caught(depth, "coercion", cause); }
      if (x !== undefined && (${type.inline})) return x;
    }
    return general(value, run, depth);`,
  );
}
