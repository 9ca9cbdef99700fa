import { deflateField } from '../../engine/deflate-field.js';
import { stage } from '../../engine/memory.js';
import { Pending } from '../../engine/pending.js';
import { locate } from '../../engine/program.js';
import { FAIL, Run, type RunSettings } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { getAt } from '../../support/key-paths.js';
import { type Dict, isObject } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { holdsHidden, holdsRestricted, mayLoseSource, mayOmit, withoutHidden } from './hidden.js';
import { MIRRORED } from './mirror.js';
import { reconcile } from './reconcile.js';

// A field's baseline is one of these, or a `Pending` that it still holds, or the primitive that its
// data property had, or `MIRRORED`, or `FAIL` if it is always to be written.

/** How a field deflated when it was new. */
export class Baseline {
  constructor(
    readonly json: unknown,
    /** Set where that was by this other binding of the field, which hides nothing. */
    readonly by?: BoundField,
  ) {}
}

/** For a getter that was not in the input. */
export const NEVER_WRITTEN = Symbol('never written');

export function baselineOf(field: BoundField, self: Dict, run: Run, depth: number): Baseline {
  // Where the source does not stand in for a value, a change to it must show whatever a call hides.
  const standsAlone =
    !field.writes || (holdsRestricted(field) && (!field.required || mayLoseSource(field)));
  if (!standsAlone) return new Baseline(jsonAt('baseline', field, self, run, depth));
  const by = bindClass(field.plan.target, field.mode.during({ storage: true })).fields[
    field.declared.index
  ]!;
  return by.writes
    ? new Baseline(jsonAt('nested', by, self, run, depth), by)
    : new Baseline(undefined);
}

function jsonAt(
  why: 'nested' | 'baseline',
  field: BoundField,
  self: Dict,
  run: Run,
  depth: number,
) {
  const outer = stage.get(run);
  stage.set(run, why);
  const json = run.quietly(() => deflateField(field, self, run, depth));
  stage.set(run, outer);
  return json;
}

/** An unread lazy field is its own baseline, until its first read gives it a value. */
export function awaitFirstRead(
  baseline: unknown[],
  field: BoundField,
  content: Pending,
  settings: RunSettings,
): void {
  const { index } = field.declared;
  baseline[index] = content;
  content.onResolved = (owner) => {
    baseline[index] = baselineOf(field, owner, new Run(settings), 0);
  };
}

/** A field that is to stay as the source has it. */
export const UNCHANGED = Symbol('unchanged');

/** What an instance keeps. `owner` is its class as it was read. */
interface Remembered {
  baseline: unknown[];
  source: Dict;
  owner: { fields: readonly BoundField[] };
}

/** What to write for a field: its JSON, undefined to leave it out, `UNCHANGED` or `FAIL`. */
export function changeOf(
  field: BoundField,
  { baseline, source, owner }: Remembered,
  self: Dict,
  run: Run,
  depth: number,
): unknown {
  const { index } = field.declared;
  if (!field.mapped || baseline[index] === NEVER_WRITTEN) return UNCHANGED;
  const raw = getAt(source, locate(field, source));
  if (!field.writes) return raw === undefined ? UNCHANGED : undefined;

  const asRead = owner.fields[index] ?? field;
  // What the read's groups left out has never been checked.
  const isAsNew = () => same(...snapshotsOf(asRead, baseline[index], self, run, depth));
  if (!asRead.writes && !asRead.reads)
    return isAsNew() ? undefined : deflateField(field, self, run, depth);
  const mayHide = holdsHidden(field) || holdsHidden(asRead);
  const isSafe = !mayHide || field.names.every((keys) => getAt(source, keys) == null);
  if (raw === null && mayOmit(field)) return deflateField(field, self, run, depth);
  const isUnread =
    baseline[index] instanceof Pending && baseline[index] === field.access.peek(self);
  if (isSafe && isUnread) return UNCHANGED;
  const now = deflateField(field, self, run, depth);
  if (now === FAIL) return now;
  // Reading the field may have given it its baseline.
  const before = baseline[index] === MIRRORED ? raw : jsonOf(baseline[index], field, run, depth);
  const standsAlone = baseline[index] instanceof Baseline && !!baseline[index].by;
  if (standsAlone && raw === undefined) return isAsNew() ? UNCHANGED : now;
  const versions = { raw, before, now, value: field.access.peek(self) };
  const modes = [field.scope.mode, asRead.scope.mode];
  // A value that was read from the source has all of it that may be written, but not its spellings.
  if (!isSafe && asRead.reads) return reconcile(field.type, versions, modes);
  if (!isSafe) return isAsNew() ? withoutHidden(raw, field, asRead) : now;
  if (same(before, now)) return UNCHANGED;
  const merged = reconcile(field.type, versions, modes);
  return merged === raw ? UNCHANGED : merged;
}

/** A field's JSON when its instance was new, and now, written alike so that the two can be compared. */
export function snapshotsOf(
  asRead: BoundField,
  baseline: unknown,
  self: Dict,
  run: Run,
  depth: number,
): [then: unknown, now: unknown] {
  if (baseline instanceof Pending) return [baseline, asRead.access.peek(self)];
  const field = (baseline instanceof Baseline && baseline.by) || asRead;
  return [
    jsonOf(baseline, field, run, depth) ?? null,
    jsonAt('nested', field, self, run, depth) ?? null,
  ];
}

function jsonOf(baseline: unknown, field: BoundField, run: Run, depth: number): unknown {
  if (baseline instanceof Baseline) return baseline.json;
  if (baseline === undefined || baseline === FAIL || isObject(baseline)) return baseline;
  return run.trial(() => field.step('deflater')(baseline, run, depth)).result;
}
