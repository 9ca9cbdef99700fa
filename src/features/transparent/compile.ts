import type { Mode } from '../../engine/converter.js';
import { generateStep, mayCompile, quoted, generate } from '../../engine/fast/generate.js';
import type { Step } from '../../engine/step.js';
import { BoundField } from '../../metadata/bound-field.js';
import { isBuiltInKey, type Dict } from '../../support/objects.js';

// The quick ways into and out of a transparent class. Any other value goes to `general`.

const compiles = (key: string, mode: Mode) => mayCompile(mode) && !isBuiltInKey(key);

export const compileLoader = (key: string, mode: Mode) =>
  compiles(key, mode)
    ? generate<(holder: Dict) => unknown>({}, `return (holder) => holder[${quoted(key)}]`)
    : undefined;

/** `inflate` takes an object that holds the value under the field's key. */
export function compileWrapping({ key, mode }: BoundField, inflate: Step, general: Step) {
  if (!compiles(key, mode)) return undefined;
  return generateStep(
    { inflate, general },
    `return typeof value === "object"
      ? general(value, run, depth)
      : inflate({ ${quoted(key)}: value }, run, depth);`,
  );
}

/** For a primitive. A getter is called again if what it gave does not pass. */
export function compileUnwrapping(content: BoundField, general: Step) {
  const { key, mode, plan, type } = content;
  if (!compiles(key, mode) || !type.inline || !content.isBare('deflater')) return undefined;
  return generateStep(
    { target: plan.target, general },
    `if (value?.constructor === target) {
      try { x = value[${quoted(key)}]; } catch (cause) { return run.caught(depth, "coercion", cause); }
      if (x !== undefined && (${type.inline})) return x;
    }
    return general(value, run, depth);`,
  );
}
