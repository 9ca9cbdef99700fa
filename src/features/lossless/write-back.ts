import type { Mode } from '../../engine/converter.js';
import { deflateField } from '../../engine/deflate-field.js';
import type { Memory } from '../../engine/memory.js';
import { Pending } from '../../engine/pending.js';
import { type ClassProgram, locate } from '../../engine/program.js';
import { FAIL, type Run, runExtra } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { findField } from '../../metadata/find-field.js';
import { cached } from '../../support/cache.js';
import { getAt, putAt } from '../../support/key-paths.js';
import type { Dict } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { holdsExactNumbers } from '../../types/numbers.js';
import { treeWalker, visitJSON } from '../../types/tree-walker.js';
import { Spelled, writesText } from '../text/exact-numbers.js';
import { reconcile } from './reconcile.js';

/** `baseline`: an owner is taking its baseline. `nested`: an owner is being written. */
export const stage = runExtra<'baseline' | 'nested'>();

/** The baseline of a getter that was not in the input. */
export const NEVER_WRITTEN = Symbol('never written');

/** A field that is to stay as the source has it. */
const UNCHANGED = Symbol('unchanged');

export class LosslessMemory implements Memory {
  constructor(
    readonly source: Dict,
    readonly mode: Mode,
    /** By field index: how it deflated when it was new, or the `Pending` that it still holds. */
    private readonly baseline: unknown[],
  ) {}

  withSource(source: Dict): Memory {
    return new LosslessMemory(source, this.mode, this.baseline);
  }

  deflate(self: Dict, program: ClassProgram, run: Run, depth: number): unknown {
    const outer = stage.get(run);
    if (outer === 'baseline') return this.source;
    stage.set(run, 'nested');
    holdsExactNumbers.set(run, true);
    const { fields } = bindClass(program.target, this.writingMode(program.mode));
    const json = this.withChanges(self, fields, run, depth);
    stage.set(run, outer);
    return json === FAIL || outer || writesText.get(run) ? json : release(json, run, depth);
  }

  /** The mode that read the instance, with the groups of the call that writes it. */
  private writingMode({ options: { groups, compile } }: Mode): Mode {
    const { options } = this.mode;
    const isSame = options.groups === groups && options.compile === compile;
    return (isSame ? this.mode : this.mode.with({ groups, compile })).during({ copies: true });
  }

  /** An object that has not changed is its very source, which lets its owner see that at a glance. */
  private withChanges(self: Dict, fields: readonly BoundField[], run: Run, depth: number) {
    const { source } = this;
    let json = source;
    let ok = true;
    for (const field of fields) {
      const now = this.changeOf(field, self, run, depth);
      if (now === FAIL) {
        ok = false;
        if (run.shouldStop(self, depth)) break;
      } else if (now !== UNCHANGED) {
        if (json === source) json = { ...source };
        const places = now === undefined ? field.names : [locate(field, source)];
        for (const keys of places) putAt(json, keys, now);
      }
    }
    return ok ? json : FAIL;
  }

  /** What to write for a field: its JSON, undefined to leave it out, `UNCHANGED` or `FAIL`. */
  private changeOf(field: BoundField, self: Dict, run: Run, depth: number): unknown {
    const { baseline, source } = this;
    const { index } = field.declared;
    if (!field.mapped || baseline[index] === NEVER_WRITTEN) return UNCHANGED;
    const raw = getAt(source, locate(field, source));
    if (!field.writes) return raw === undefined ? UNCHANGED : undefined;

    const isTrusted = raw === undefined || !hidesFields(field);
    const isUnread =
      baseline[index] instanceof Pending && baseline[index] === field.access.peek(self);
    if (isTrusted && isUnread) return UNCHANGED;
    const now = deflateField(field, self, run, depth);
    if (now === FAIL || !isTrusted) return now;
    // Reading the field may have given it its baseline.
    const before = baseline[index];
    if (same(before, now)) return UNCHANGED;
    const merged = reconcile(field.type, raw, before, now, field.mode);
    return merged === raw ? UNCHANGED : merged;
  }
}

/** A copy for the caller to keep, with plain numbers. */
const release = treeWalker(
  (value, run, depth) =>
    value instanceof Spelled ? Number(value.text) : visitJSON(value, run, depth),
  true,
);

const hiding = new WeakMap<BoundField, boolean>();

/** Source text cannot be trusted to leave out what the type hides. */
const hidesFields = (field: BoundField): boolean =>
  cached(
    hiding,
    field,
    () => !!findField(field.type, field.mode, ({ mapped, writes }) => mapped && !writes),
  );
