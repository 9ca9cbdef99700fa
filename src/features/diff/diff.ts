import { deflaterFor } from '../../calls/deflate.js';
import { boundClassOf } from '../../calls/instances.js';
import { runStep } from '../../calls/perform.js';
import type { Settings } from '../../calls/settings.js';
import type { Mode } from '../../engine/converter.js';
import { memory, stage, withRememberedNames } from '../../engine/memory.js';
import { Run } from '../../engine/run.js';
import { DefinitionError } from '../../support/errors.js';
import { classOf, type Dict } from '../../support/objects.js';
import { resolve } from '../../types/resolve.js';
import { copyWithPlainNumbers } from '../lossless/copies.js';
import { NOT_IN_PATCH } from '../patch/member.js';
import { SAME } from './compare-keys.js';
import { Comparison } from './compare.js';
import { classChangeMessage } from './losses.js';
import type { Side } from './side.js';

/** Implements `diff`: returns the merge patch that turns `before` into `after`. */
export function diffInstances(before: object, after: object, settings: Settings): Dict {
  const mode = comparingMode(before, settings);
  boundClassOf(after, mode);
  const run = new Run(settings);
  if (classOf(before) !== classOf(after)) {
    return run.finish(
      run.fail(0, 'constraint', classChangeMessage(classOf(before), classOf(after)), NOT_IN_PATCH),
    );
  }
  // Two instances that are equal may have been read from JSON that was spelled differently.
  stage.set(run, 'respelled');
  return diffSides(deflateSide(before, mode, run), deflateSide(after, mode, run), mode, run);
}

/** Implements `changes`: returns the merge patch from a lossless instance's source to its current JSON. */
export function changesOf(instance: object, settings: Settings): Dict {
  const mode = comparingMode(instance, settings);
  const remembered = memory.get(instance);
  if (!remembered?.original) {
    throw new DefinitionError(
      `This ${classOf(instance).name} does not remember its JSON. Read it with { lossless: true }, or use diff`,
    );
  }
  const run = new Run(settings);
  const source = { json: copyWithPlainNumbers(remembered.original, run, 0) };
  return diffSides(source, deflateSide(instance, mode, run), mode, run);
}

/** Returns the mode to deflate in. It keeps nulls and defaults, and uses the names that the patch is applied by. */
function comparingMode(instance: object, { mode }: Settings): Mode {
  boundClassOf(instance, mode);
  const named = withRememberedNames(instance, mode);
  return named.with({ keepsDefaults: true }).during({ copies: true });
}

function deflateSide(instance: object, mode: Mode, run: Run): Side {
  const json = runStep(deflaterFor(instance, undefined, mode), instance, run);
  return { json: run.finish(json), value: () => instance };
}

function diffSides(before: Side, after: Side, mode: Mode, run: Run): Dict {
  const place = { type: resolve(classOf(after.value!() as object)), scope: { mode } };
  const comparison = new Comparison(run, !before.value);
  const patch = runStep(() => comparison.change(place, before, after, 0), undefined, run);
  return run.finish(patch === SAME ? {} : patch);
}
