import type { Class } from '../../support/objects.js';
import type { Member, Mode } from '../converter.js';
import type { DeflateParts, FastPaths, InflateParts } from '../parts.js';
import type { Step } from '../step.js';
import { compileChoice } from './compile-choice.js';
import { compileDeflater } from './compile-deflater.js';
import { compileInflater, guardsOf } from './compile-inflater.js';
import { compileLoop, compileTuple } from './compile-loop.js';
import { compileRefinement } from './compile-refinement.js';
import {
  type DirectDeflater,
  directDeflater,
  DirectInflater,
  directInflater,
  isLeftAlone,
} from './direct-fields.js';
import { flatField, flatSpread, flatStep } from './flat.js';

// Nothing in this folder holds a rule. It only spares calls that would have changed nothing.

const compiles = ({ options }: Mode) => options.compile;

/** True if the class's steps may be generated. Such code reads `constructor`, which a lazy field may be named. */
const compilesFor = (target: Class | undefined, mode: Mode) =>
  compiles(mode) && !(target && mode.classType(target).members?.some(isNamedConstructor));

const isNamedConstructor = ({ key }: Member) => key === 'constructor';

/** True if making an instance is no more than `new`, its checks, and storing the fields that were sent. */
const onlyFills = ({ receiver, inflation, defaults }: InflateParts): boolean =>
  receiver === 'instance' &&
  !inflation.construct &&
  inflation.completions.length + defaults.length === 0;

function inflater(parts: InflateParts, walker: () => Step): Step | undefined {
  const { program } = parts;
  const guards = guardsOf(parts);
  const general = () => compileInflater(parts);
  if (!onlyFills(parts) || !guards) return general();
  const fields = parts.fields
    .filter((each) => !isLeftAlone(each))
    .map((each) =>
      each instanceof DirectInflater
        ? flatField(each.field, each.shortcut, each.skipsAbsent)
        : undefined,
    );
  return (
    flatStep({ program, fields, guards }, 'inflater', () => general() ?? walker()) ?? general()
  );
}

function deflater(parts: DeflateParts, walker: () => Step): Step | undefined {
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

export const allFastPaths: FastPaths = {
  fieldInflater: directInflater,
  fieldDeflater: directDeflater,
  inflater: (parts, walker) =>
    compilesFor(parts.program.target, parts.program.mode) ? inflater(parts, walker) : undefined,
  deflater: (parts, walker) =>
    compilesFor(parts.program.target, parts.program.mode) ? deflater(parts, walker) : undefined,
  loop: (loop, mode) => (compiles(mode) ? compileLoop(loop) : undefined),
  tuple: (inlines, walk, mode) => (compiles(mode) ? compileTuple(inlines, walk) : undefined),
  refinement: (parts, mode) => (compiles(mode) ? compileRefinement(parts) : undefined),
  choice: (parts, mode) =>
    parts.branches.every(({ target }) => compilesFor(target, mode))
      ? compileChoice(parts)
      : undefined,
};
