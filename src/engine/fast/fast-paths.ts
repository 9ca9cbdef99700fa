import type { Mode } from '../converter.js';
import type { DeflateParts, FastPaths, InflateParts } from '../parts.js';
import type { ClassProgram } from '../program.js';
import type { Step } from '../step.js';
import { compileChoice } from './compile-choice.js';
import { compileDeflater } from './compile-deflater.js';
import { compileInflater, checkGuardsOf } from './compile-inflater.js';
import { compileLoop, compileTuple } from './compile-loop.js';
import { compileRefinement } from './compile-refinement.js';
import { hasConstructorField, offersConstructorField } from './constructor-fields.js';
import {
  type DirectDeflater,
  directDeflater,
  DirectInflater,
  directInflater,
  needsNoFilling,
} from './direct-fields.js';
import { flatField, flatSpread, flatStep } from './flat.js';

// This folder only optimizes. It skips calls that would change nothing, and has no rule of its own.

const isCompileOn = ({ options }: Mode) => options.compile;

const mayCompileClass = ({ target, mode }: ClassProgram) =>
  isCompileOn(mode) && !hasConstructorField(target, mode);

/**
 * True if inflating needs only `new`, the class's checks, and a store for each field that was sent.
 */
const onlyStoresFields = ({ receiver, inflation, defaults }: InflateParts): boolean =>
  receiver === 'instance' &&
  !inflation.construct &&
  inflation.completions.length + defaults.length === 0;

/** Compiles a class's inflater: the flat one if the class is flat, or else the general one. */
function compileFastestInflater(parts: InflateParts, walker: () => Step): Step | undefined {
  const { program } = parts;
  const guards = checkGuardsOf(parts);
  const general = () => compileInflater(parts);
  if (!onlyStoresFields(parts) || !guards) return general();
  const fields = parts.fields
    .filter((each) => !needsNoFilling(each))
    .map((each) =>
      each instanceof DirectInflater
        ? flatField(each.field, each.shortcut, each.skipsAbsent)
        : undefined,
    );
  return (
    flatStep({ program, fields, guards }, 'inflater', () => general() ?? walker()) ?? general()
  );
}

/** Compiles a class's deflater: the flat one if the class is flat, or else the general one. */
function compileFastestDeflater(parts: DeflateParts, walker: () => Step): Step | undefined {
  const { program } = parts;
  const general = () => compileDeflater(parts, walker);
  const fields = parts.fields.map(({ field, shortcut }: DirectDeflater) => {
    // An object literal cannot leave a key out.
    if (field.optional) return undefined;
    return field.names[0]!.spread ? flatSpread(field, shortcut) : flatField(field, shortcut, false);
  });
  const flat = flatStep({ program, fields, guards: [] }, 'deflater', () => general() ?? walker());
  return flat ?? general();
}

/** The implementation of `services.fastPaths`. */
export const allFastPaths: FastPaths = {
  fieldInflater: directInflater,
  fieldDeflater: directDeflater,
  inflater: (parts, walker) =>
    mayCompileClass(parts.program) ? compileFastestInflater(parts, walker) : undefined,
  deflater: (parts, walker) =>
    mayCompileClass(parts.program) ? compileFastestDeflater(parts, walker) : undefined,
  loop: (loop, mode) => (isCompileOn(mode) ? compileLoop(loop) : undefined),
  tuple: (inlines, walk, mode) => (isCompileOn(mode) ? compileTuple(inlines, walk) : undefined),
  refinement: (parts, mode) => (isCompileOn(mode) ? compileRefinement(parts) : undefined),
  choice: (parts, mode) =>
    isCompileOn(mode) && !offersConstructorField(parts.union, mode)
      ? compileChoice(parts)
      : undefined,
};
