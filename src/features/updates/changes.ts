import { deflateField } from '../../engine/deflate-field.js';
import { memory } from '../../engine/memory.js';
import type { FieldProgram } from '../../engine/program.js';
import type { Run } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import { type BoundClass, fieldNamed } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { classOf, type Dict } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { addNotes } from '../../types/kept-keys.js';
import { wasBuilt } from '../managed/built.js';

// An update is an instance given as input to change another, such as a request's DTO. All are read here.

const deflateQuietly = (field: FieldProgram, self: Dict, run: Run, depth: number) =>
  run.quietly(() => deflateField(field, self, run, depth));

/** Records that these fields were not sent, with the JSON of the values that they were filled in with. */
export function noteUnsent(fields: BoundField[], self: Dict, run: Run, depth: number): void {
  const filled = fields.filter((field) => field.access.given(self) !== undefined);
  if (filled.length === 0) return;
  const noteOf = (field: BoundField) => ({ field, json: deflateQuietly(field, self, run, depth) });
  const unsent = new Map(filled.map((field) => [field.key, noteOf(field)]));
  addNotes(self, filled[0]!.mode, { unsent });
}

/** True if the field was filled in and not sent. A value that the program has changed since counts as sent. */
export function isUnsent(key: string, self: Dict, run: Run, depth: number): boolean {
  const note = memory.get(self)?.notes?.unsent?.get(key);
  return note ? same(note.json, deflateQuietly(note.field, self, run, depth)) : wasBuilt(self, key);
}

/** The source class of each object of changes that was taken from an update. */
const sources = new WeakMap<object, BoundClass>();

/** Returns the values that `update` was sent, by property name, for the fields that `target` also reads. */
export function getChanges(update: Dict, target: BoundClass, run: Run, depth: number): Dict {
  const source = bindClass(classOf(update), target.mode);
  const isTaken = ({ key, reads }: BoundField) => reads && fieldNamed(target, key)?.reads;
  const sent = source.fields.filter(
    (field) =>
      isTaken(field) &&
      field.access.given(update) !== undefined &&
      !isUnsent(field.key, update, run, depth),
  );
  const changes = Object.fromEntries(sent.map(({ key }) => [key, update[key]]));
  sources.set(changes, source);
  return changes;
}

/**
 * True if the field's value in `changes` has already been through its `@Coerce(fn)` or `@Transform`, because it
 * comes from the same class or a derived one. A second pass could change it again.
 */
export function isConvertedFor(field: BoundField, changes: Dict): boolean {
  const source = sources.get(changes);
  if (!source || !(field.isPrepared || field.type.mayDrop)) return false;
  const { order } = fieldNamed(source, field.key)!.declared;
  const isCopy = order === field.declared.order && order > 0 && order < Infinity;
  return (isCopy || source.target === field.plan.target) && field.type.is(changes[field.key]);
}
