import { deflateField } from '../../engine/deflate-field.js';
import { deflateAtStage, type Stage } from '../../engine/memory.js';
import { Pending } from '../../engine/pending.js';
import { locate } from '../../engine/program.js';
import { FAIL, Run, type RunSettings } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { placeOf, readsNull } from '../../metadata/places.js';
import { getAt } from '../../support/key-paths.js';
import { type Dict, isObject } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { holdsHidden, holdsRestricted, mayLoseSource, mayOmit, withoutHidden } from './hidden.js';
import { MIRRORED } from './mirror.js';
import { reconcile } from './reconcile.js';

// A baseline records a field as it was just after inflation. It is a `Baseline`, an unread `Pending`, the
// primitive that a data property had, `MIRRORED`, `NEVER_WRITTEN`, or `FAIL` if it is always to be written.

/** A field's JSON just after inflation. */
export class Baseline {
  constructor(
    readonly json: unknown,
    /** The binding of the field that wrote `json`, if that was the snapshot one, which hides nothing. */
    readonly by?: BoundField,
  ) {}
}

/** The baseline of a getter whose key was not in the input. */
export const NEVER_WRITTEN = Symbol('never written');

/** Deflates a field's current value, to compare with later. */
export function baselineOf(field: BoundField, self: Dict, run: Run, depth: number): Baseline {
  // If the source cannot represent the value, take a snapshot, so that changes to hidden parts show too.
  const needsSnapshot =
    !field.writes || (holdsRestricted(field) && (!field.required || mayLoseSource(field)));
  if (!needsSnapshot) return new Baseline(jsonAt('baseline', field, self, run, depth));
  const { plan, mode, declared } = field;
  const open = mode.cached(Baseline, () => mode.during({ snapshot: true }));
  const by = bindClass(plan.target, open).fields[declared.index]!;
  return new Baseline(by.writes ? jsonAt('nested', by, self, run, depth) : undefined, by);
}

function jsonAt(why: Stage, field: BoundField, self: Dict, run: Run, depth: number) {
  return deflateAtStage(why, run, () => deflateField(field, self, run, depth));
}

/** Makes a lazy field's `Pending` its baseline, and records the real baseline on the first read. */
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

/** The result of `changeOf` for a field that is to stay as the source has it. */
export const UNCHANGED = Symbol('unchanged');

/** The parts of a lossless memory that comparing needs. `owner` is the class as it was bound for the read. */
export interface Remembered {
  baseline: unknown[];
  source: Dict;
  owner: { fields: readonly BoundField[] };
}

/** Returns what to write for a field: its JSON, undefined to leave it out, `UNCHANGED` or `FAIL`. */
export function changeOf(
  field: BoundField,
  remembered: Remembered,
  self: Dict,
  run: Run,
  depth: number,
): unknown {
  const { baseline, source, owner } = remembered;
  const { index } = field.declared;
  if (!field.mapped || baseline[index] === NEVER_WRITTEN) return UNCHANGED;
  const given = getAt(source, locate(field, source));
  if (!field.writes) return given === undefined ? UNCHANGED : undefined;

  const asRead = owner.fields[index] ?? field;
  const raw = given === null && isElement(field) && !readsNull(placeOf(field)) ? undefined : given;
  const deflate = () => deflateField(field, self, run, depth);
  const snapshots = () => snapshotsOf(remembered, field, self, run, depth);
  const isAsNew = () => same(...snapshots()!);
  // What the read's groups left out has never been checked, so it is not written back.
  if (!asRead.writes && !asRead.reads) return isAsNew() ? undefined : deflate();
  if (raw === null && mayOmit(field)) return deflate();
  const mayHide = holdsHidden(field) || holdsHidden(asRead);
  const isSafe = !mayHide || field.names.every((keys) => getAt(source, keys) == null);
  if (isSafe && isStillLazy(baseline[index], field, self)) return UNCHANGED;

  const now = deflate();
  if (now === FAIL) return now;
  if (!isSafe && !asRead.reads) return isAsNew() ? withoutHidden(raw, field, asRead) : now;
  // Reading the field may have given it its baseline.
  const pair = raw === undefined && snapshots();
  if (pair) return same(...pair) ? UNCHANGED : now;
  const before =
    baseline[index] === MIRRORED ? raw : baselineJSON(baseline[index], field, run, depth);
  if (isSafe && same(before, now)) return UNCHANGED;
  const versions = { raw, before, now, value: field.access.peek(self) };
  const merged = reconcile(field.type, versions, [field.scope.mode, asRead.scope.mode]);
  return isSafe && merged === raw ? UNCHANGED : merged;
}

/** True if the field lies in an array, where null keeps the place of an absent one. */
export const isElement = ({ names }: BoundField): boolean => typeof names[0]!.at(-1) === 'number';

export const isStillLazy = (baseline: unknown, field: BoundField, self: Dict): boolean =>
  baseline instanceof Pending && baseline === field.access.peek(self);

/** Returns a field's JSON after inflation and now, deflated alike. Undefined if the source serves for comparing. */
export function snapshotsOf(
  { baseline, owner }: Remembered,
  { declared: { index } }: BoundField,
  self: Dict,
  run: Run,
  depth: number,
): [then: unknown, now: unknown] | undefined {
  const then = baseline[index];
  const asRead = owner.fields[index];
  const field = (then instanceof Baseline && then.by) || (!asRead?.reads && asRead);
  if (!field || then === NEVER_WRITTEN) return undefined;
  if (then instanceof Pending) return [then, field.access.peek(self)];
  return [
    baselineJSON(then, field, run, depth) ?? null,
    jsonAt('nested', field, self, run, depth) ?? null,
  ];
}

function baselineJSON(baseline: unknown, field: BoundField, run: Run, depth: number): unknown {
  if (baseline instanceof Baseline) return baseline.json;
  if (baseline === undefined || baseline === FAIL || isObject(baseline)) return baseline;
  return run.trial(() => field.step('deflater')(baseline, run, depth)).result;
}
